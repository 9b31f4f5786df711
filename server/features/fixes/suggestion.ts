import * as ts from "typescript/ast";
import { didYouMean } from "../../../shared/analysis.js";
import type { Diagnostic } from "../../analysis/diagnostics/kind.js";
import { spellingsOf } from "../../analysis/sites/structured-names.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import type { NamingEdit } from "../../analysis/syntax/edits.js";
import { nameNode, nodeAt, placeOf, spellingOf } from "../../analysis/syntax/nodes.js";
import { isWithin } from "../../analysis/syntax/place.js";
import { keySource } from "../../analysis/syntax/source-text.js";
import { isInstalled } from "../../workspace/paths.js";
import { entriesOf, isObjectKey, occurrencesWhere, tokenAt } from "../names/name-at.js";
import { relianceOnOldText } from "../rename/value-uses.js";
import { occurrencesUnder } from "./fix.js";

/** How a diagnostic's suggestion goes into the source. Nothing where its place is no string, key or member. */
export function suggestionEdit(snapshot: Snapshot, diagnostic: Diagnostic): NamingEdit | undefined {
  const suggestion = diagnostic.suggestion ?? changeOfConstant(snapshot, diagnostic);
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

/**
 * The name that a diagnostic suggests, for the constant that spells the unknown one. Every reader of a constant gets
 * the new text, so there is none where the old text is right for one of them.
 */
function changeOfConstant(snapshot: Snapshot, diagnostic: Diagnostic): Diagnostic["suggestion"] {
  const [occurrence] = occurrencesUnder(snapshot, diagnostic);
  const place = occurrence?.name.spelling;
  const suggested = diagnostic.related?.[0]?.place;
  const view = occurrence && snapshot.names.viewOf(occurrence.site);
  if (!place || !suggested || !view || isInstalled(place.file) || snapshot.files.isSilent(place.file)) return undefined;
  const token = tokenAt(snapshot, place);
  // The diagnostic points at the registration of the name that it suggests, and one loop may register several.
  const entry = snapshot.names
    .entries(view)
    .find(({ name }) => isWithin(name.place, suggested) && diagnostic.message.includes(didYouMean(name.text)));
  if (!entry || !token || !ts.isStringLiteralLikeNode(token) || isObjectKey(token)) return undefined;
  const readers = occurrencesWhere(snapshot, (name) => spellingsOf(name).some((each) => isWithin(each, place)));
  if (readers.some((each) => entriesOf(snapshot, each).length > 0) || relianceOnOldText(snapshot, readers, [place]))
    return undefined;
  return { place, text: entry.name.text };
}
