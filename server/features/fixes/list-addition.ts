import * as ts from "typescript/ast";
import type { Diagnostic } from "../../analysis/diagnostics/kind.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { lineUnder, type NamingEdit, pastLineComment, pointIn, usualQuote } from "../../analysis/syntax/edits.js";
import { hasSyntaxError, nodeAt } from "../../analysis/syntax/nodes.js";
import { isInstalled } from "../../workspace/paths.js";

/** Adds a name to the end of a list of allowed names, in that list's own layout. */
export function additionEdit({ files }: Snapshot, { addition }: Diagnostic): NamingEdit | undefined {
  if (!addition || isInstalled(addition.list.file) || files.isSilent(addition.list.file)) return undefined;
  const tree = files.tree(addition.list.file);
  const list = tree && nodeAt(tree, addition.list.start);
  if (!tree || !list || hasSyntaxError(list)) return undefined;
  const items = itemsOf(list);
  const last = items.at(-1);
  if (!last) return undefined;
  const { text } = tree;
  const quote = items.map((item) => /^["']/.exec(item.getText())?.[0]).findLast(Boolean) ?? usualQuote(text);
  const value = ts.isObjectLiteralExpression(list) ? ": true" : "";
  const line = lineUnder(text, last.getStart());
  const comma = line === undefined ? undefined : /^[ \t]*,/.exec(text.slice(last.end))?.[0];
  // A comment at the end of the last line stays with the item that it is about.
  const end = pastLineComment(text, last.end + (comma?.length ?? 0));
  const between = comma ? "" : `,${text.slice(last.end, line === undefined ? last.end : end)}`;
  const place = comma ? pointIn(list, end) : { ...pointIn(list, last.end), end: line === undefined ? last.end : end };
  const after = quote + value + (comma ? "," : "");
  return { place, before: between + (line ?? " ") + quote, name: addition.name, quote, after };
}

/** Nothing for an object whose values say more than that a key is allowed. */
function itemsOf(list: ts.Node): ts.Node[] {
  if (ts.isArrayLiteralExpression(list)) return [...list.elements];
  const properties = ts.isObjectLiteralExpression(list) ? [...list.properties] : [];
  return properties.every((each) => ts.isPropertyAssignment(each) && ts.isTrueLiteral(each.initializer))
    ? properties
    : [];
}
