import * as ts from "typescript/ast";
import type { Diagnostic } from "../../analysis/diagnostics/kind.js";
import type { Passage } from "../../analysis/flow/gates.js";
import { gatesBefore } from "../../analysis/flow/gates.js";
import { topScope } from "../../analysis/flow/values/value.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { lineUnder, type NamingEdit, pastLineComment, pointIn, usualQuote } from "../../analysis/syntax/edits.js";
import { hasSyntaxError, nodeAt, placeOf } from "../../analysis/syntax/nodes.js";
import { isInstalled } from "../../workspace/paths.js";
import type { Occurrence } from "../names/name-at.js";

/** Adds a name to the end of a list of allowed names, in that list's own layout. */
export function additionEdit({ files }: Snapshot, { addition }: Pick<Diagnostic, "addition">): NamingEdit | undefined {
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

/** What lets a name through each list that stops it on the way to its site. A list that cannot be added to has no edit. */
export function additionsFor(snapshot: Snapshot, { site, name }: Occurrence): (NamingEdit | undefined)[] {
  const { prefix = "", suffix = "" } = site.framing ?? {};
  const tests: Passage = {
    evaluation: snapshot.evaluation,
    name: name.text.slice(prefix.length, name.text.length - suffix.length),
    lookups: [],
  };
  const gates = site.steps.flatMap(({ call }, at) => gatesBefore(tests, call, name.way?.scopes[at] ?? topScope));
  return gates.flatMap((gate) => {
    if (gate.kind !== "blocks") return [];
    const list = gate.lacking[0]?.list;
    const literal =
      list?.kind === "object"
        ? list.node
        : list?.kind === "list" && !list.keyed && !list.filtered
          ? list.literal
          : undefined;
    return [literal && additionEdit(snapshot, { addition: { list: placeOf(literal), name: tests.name } })];
  });
}

/** Nothing for an object whose values say more than that a key is allowed. */
function itemsOf(list: ts.Node): ts.Node[] {
  if (ts.isArrayLiteralExpression(list)) return [...list.elements];
  const properties = ts.isObjectLiteralExpression(list) ? [...list.properties] : [];
  return properties.every((each) => ts.isPropertyAssignment(each) && ts.isTrueLiteral(each.initializer))
    ? properties
    : [];
}
