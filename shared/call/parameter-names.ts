const TOKEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[\p{ID_Continue}$]+|\.\.\.|\S/gu;
const NAME = /^[\p{ID_Start}_$]/u;

/** Whether a function is written as a method of a class or an object, and not with `function` or an arrow. */
export function isWrittenAsMethod(fn: object): boolean {
  return /^(?!(?:async\s*)?(?:function\b|\()|class\b)[^=(]+\(/.test(Function.prototype.toString.call(fn));
}

/**
 * The names in a function's own parameter list, as far as they can be told without a parser: a pattern has none, and
 * reading stops at a comment, a template or a regular expression. They only label messages and descriptions.
 */
export function parameterNames(fn: object): (string | undefined)[] {
  const source = Function.prototype.toString.call(fn).slice(0, 2000);
  const alone = /^(?:async\s+)?([\w$]+)\s*=>/.exec(source);
  if (alone) return [alone[1]];
  const names: (string | undefined)[] = [];
  let depth = 0;
  let atStart = true;
  for (const [token] of source.slice(source.indexOf("(") + 1).matchAll(TOKEN)) {
    if ("/`".includes(token) || (depth === 0 && token === ")")) break;
    if (token === "...") continue;
    if (atStart) names.push(NAME.test(token) ? token : undefined);
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    atStart = depth === 0 && token === ",";
  }
  return names;
}
