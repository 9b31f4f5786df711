import { SourceMap, type SourceMapPayload, type SourceMapping } from "node:module";
import {
  type BuildEdits,
  type CallEdit,
  type Insertion,
  insertionsFor,
} from "../analysis/dialects/callsight/build-edits.js";
import { isJavaScript } from "../workspace/paths.js";

/** A node of the ESTree that Rollup's parser makes. */
interface TreeNode {
  readonly type: string;
  readonly start: number;
  readonly end: number;
}

interface Call extends TreeNode {
  readonly callee: TreeNode;
  readonly arguments: readonly TreeNode[];
}

/** The JavaScript that another plugin has made of a TypeScript file. */
export interface Compiled {
  readonly code: string;
  readonly tree: TreeNode;
  readonly map: () => SourceMapPayload;
}

export interface RollupContext {
  parse(code: string, options: { jsx: boolean }): TreeNode;
  getCombinedSourcemap(): SourceMapPayload;
}

/** Nothing where the code is still TypeScript. */
export function compiledBy(context: RollupContext, path: string, source: string, code: string): Compiled | undefined {
  if (isJavaScript(path) || code.replace(/^\uFEFF/, "") === source) return undefined;
  try {
    return { code, tree: context.parse(code, { jsx: path.endsWith("x") }), map: () => context.getCombinedSourcemap() };
  } catch {
    return undefined;
  }
}

/**
 * Finds each edited call in the compiled code, by the source map, and writes its types there.
 *
 * @throws where a call cannot be found for certain.
 */
export function insertionsInCompiled({ calls, imports }: BuildEdits, file: string, compiled: Compiled): Insertion[] {
  const [first] = calls;
  if (!first) return [];
  const payload = compiled.map();
  // Where a plugin gives no map, Rollup makes up one that leads to the compiled code itself.
  const hasMap = payload.sourcesContent?.[0] !== compiled.code;
  const map = new SourceMap(payload);
  const [inSource, inCompiled] = [positionsIn(first.call.getSourceFile().text), positionsIn(compiled.code)];
  const candidates = [...callsIn(compiled.tree)];
  const byOrigin = new Map<string, Call[]>();
  for (const call of hasMap ? candidates : []) {
    const entry: Partial<SourceMapping> = map.findEntry(...inCompiled(call.callee.end));
    const origin = `${entry.originalLine},${entry.originalColumn}`;
    byOrigin.set(origin, [...(byOrigin.get(origin) ?? []), call]);
  }
  const insertions = calls.flatMap((edit) => {
    const near = hasMap
      ? byOrigin.get(inSource(edit.call.expression.end).join())
      : lookalikes(edit, candidates, compiled.code);
    const [call, ...others] = near?.filter((each) => each.arguments.length === edit.call.arguments.length) ?? [];
    if (call && others.length === 0) return insertionsFor(edit, { end: call.end, args: call.arguments }, "plain");
    if (edit.isOptional) return [];
    const [line, column] = inSource(edit.call.getStart());
    throw new Error(
      `${file}:${line + 1}:${column + 1}: another plugin has compiled this file, and Callsight cannot find this call in the result. Have that plugin make a source map, as with typescript({ sourceMap: true }).`,
    );
  });
  // Rollup takes only ES modules, whose imports are hoisted.
  return [...insertions, { offset: compiled.code.length, text: `\n${imports}` }];
}

/** Without a map, a call is known only by the name that it calls. */
function lookalikes({ call }: CallEdit, candidates: readonly Call[], code: string): Call[] {
  const name = call.expression.getText();
  const textOf = (node: TreeNode | undefined): string | undefined => node && code.slice(node.start, node.end);
  const named = candidates.filter(({ callee }) => textOf(callee) === name);
  return named.length === 1
    ? named
    : named.filter((each) => textOf(each.arguments[0]) === call.arguments[0]?.getText());
}

function* callsIn(tree: TreeNode): Generator<Call> {
  const pending: object[] = [tree];
  for (const node of pending) {
    if ((node as Partial<TreeNode>).type === "CallExpression") yield node as Call;
    for (const part of Object.values(node)) if (typeof part === "object" && part !== null) pending.push(part);
  }
}

/** Gives the line and the column of an offset, both from zero. */
function positionsIn(text: string): (offset: number) => [line: number, column: number] {
  const starts = [0, ...[...text.matchAll(/\r\n?|[\n\u2028\u2029]/g)].map((end) => end.index + end[0].length)];
  return (offset) => {
    let line = starts.length - 1;
    while ((starts[line] ?? 0) > offset) line--;
    return [line, offset - (starts[line] ?? 0)];
  };
}
