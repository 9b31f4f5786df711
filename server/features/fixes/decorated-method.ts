import * as ts from "typescript/ast";
import type { Entry, Name, Site } from "../../analysis/index/records.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import {
  type Edit,
  indentationAt,
  lineBreakOf,
  pastLineComment,
  pointIn,
  usualQuote,
} from "../../analysis/syntax/edits.js";
import { lookUp } from "../../analysis/syntax/lexical.js";
import { hasSyntaxError, keyText, nameNode } from "../../analysis/syntax/nodes.js";
import { escapeForQuote } from "../../analysis/syntax/source-text.js";
import { wordsIn } from "../../analysis/syntax/words.js";
import { failure, indentationStep } from "./registration-slots.js";

/** The text of an object name that is source code as it stands, such as `{ cmd: 'find', version: 2 }`. */
const plainObject = /^\{(?: [A-Za-z_$][\w$]*: (?:'[^'\\\p{Cc}\u2028\u2029]*'|\d+|true|false),?)+ \}$/u;

/** One more method under a decorator, after the model's, and the import of that decorator if the file lacks it. */
export function decoratedMethodEdits(
  snapshot: Snapshot,
  { site }: Entry,
  use: Site,
  name: Name,
  parameters: string,
): Edit[] | undefined {
  const { call } = site;
  const method = call.parent.parent;
  // A second argument ties a handler to one transport, and a decorator of the workspace may do anything.
  if (!ts.isCallExpression(call) || call.arguments.length !== 1 || site.steps.length !== 1) return undefined;
  if (!ts.isMethodDeclaration(method) || !ts.isClassLikeDeclaration(method.parent) || hasSyntaxError(method))
    return undefined;
  const wanted = snapshot.codeOf(use.dialect).registration?.decoratorFor?.(use) ?? site.method;
  const decorator =
    wanted === site.method ? { source: call.expression.getText(), imports: [] } : besides(call.expression, wanted);
  if (!decorator || (name.parts && !plainObject.test(name.text))) return undefined;
  const { text } = call.getSourceFile();
  const quote = usualQuote(text);
  const pattern = name.parts
    ? name.text.replace(/'([^']*)'/g, (_, inner) => quote + escapeForQuote(inner, quote) + quote)
    : quote + escapeForQuote(name.text, quote) + quote;
  const line = lineBreakOf(text) + indentationAt(text, method.getStart());
  const head = `@${decorator.source}(${pattern})${line}${freeName(method.parent, name)}(${parameters})`;
  const source = `${lineBreakOf(text)}${line}${head} {${line}${indentationStep(text)}${failure(text)}${line}}`;
  return [{ place: pointIn(method, pastLineComment(text, method.end)), text: source }, ...decorator.imports];
}

/** How a file gets at another export of the package that a decorator comes from. */
function besides(decorator: ts.Node, wanted: string): { source: string; imports: Edit[] } | undefined {
  if (ts.isPropertyAccessExpression(decorator))
    return { source: `${decorator.expression.getText()}.${wanted}`, imports: [] };
  const [specifier] = lookUp(decorator.getText(), decorator, "value");
  if (!specifier || !ts.isImportSpecifier(specifier)) return undefined;
  const [taken] = lookUp(wanted, decorator, "value");
  if (taken) return taken.parent === specifier.parent ? { source: wanted, imports: [] } : undefined;
  return { source: wanted, imports: [{ place: pointIn(specifier, specifier.end), text: `, ${wanted}` }] };
}

/** The prefix keeps clear of what a class inherits, and of the methods that a framework calls by name. */
function freeName({ members }: ts.ClassLikeDeclaration, { text, parts }: Name): string {
  const words = wordsIn(parts ? text.replace(/[\w$]+: /g, "") : text).filter((word) => /^[a-z\d]+$/.test(word));
  const stem = `handle${words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("")}`;
  const taken = new Set([...members].map((member) => keyText(nameNode(member))));
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem}${count}`;
  return name;
}
