import * as ts from "typescript/ast";
import type { Diagnostic } from "../../analysis/diagnostics/kind.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import type { NamingEdit } from "../../analysis/syntax/edits.js";
import { nameNode, nodeAt, placeOf, spellingOf } from "../../analysis/syntax/nodes.js";
import { keySource } from "../../analysis/syntax/source-text.js";

/** How a diagnostic's suggestion goes into the source. Nothing where its place is no string, key or member. */
export function suggestionEdit(snapshot: Snapshot, { suggestion }: Diagnostic): NamingEdit | undefined {
  if (!suggestion) return undefined;
  const { place, text: name } = suggestion;
  const plain = { place, before: "", name, after: "" };
  if (place.file.endsWith(".json")) return { ...plain, quote: '"' };
  const tree = snapshot.files.tree(place.file);
  const node = tree && nodeAt(tree, place.start);
  if (!tree || !node) return undefined;
  const isKey =
    node.parent && ts.isObjectLiteralExpression(node.parent.parent ?? node) && nameNode(node.parent) === node;
  if (ts.isStringLiteralLikeNode(node)) {
    const { start, end } = spellingOf(node);
    const quote = tree.text.charAt(start - 1);
    if (start <= place.start && place.end <= end) return { ...plain, quote };
    return isKey ? { ...plain, place: spellingOf(node), quote } : undefined;
  }
  if (ts.isPropertyAccessExpression(node.parent) && node.parent.name === node)
    return keySource(name) === name ? { ...plain, quote: undefined } : undefined;
  if (!isKey || placeOf(node).end !== place.end) return undefined;
  const after = ts.isShorthandPropertyAssignment(node.parent) ? `: ${node.getText()}` : "";
  return { ...plain, quote: undefined, after };
}
