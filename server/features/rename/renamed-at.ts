import * as ts from "typescript/ast";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { placeOf, spellingOf } from "../../analysis/syntax/nodes.js";
import type { FilePosition } from "../context.js";
import { entriesOf, type NameAtPosition, nameAt, tokenAt } from "../names/name-at.js";
import { occurrencesTypedBy } from "./plan-types.js";

/**
 * The name that a rename at a position is about. Wherever TypeScript would rename a name's string and miss some of its
 * sites, the answer has to be that name: also just outside the quotes, and in a type that lists it.
 */
export function renamedAt(snapshot: Snapshot, { file, offset }: FilePosition): NameAtPosition | undefined {
  const touched = [offset, offset - 1].flatMap(
    (start) => (start >= 0 && tokenAt(snapshot, { file, start, end: start })) || [],
  );
  const token = touched.find(
    (each) => each.getStart() <= offset && (ts.isStringLiteralLikeNode(each) || ts.isIdentifier(each)),
  );
  const place = token && (ts.isIdentifier(token) ? placeOf(token) : spellingOf(token));
  const found = nameAt(snapshot, file, place ? Math.min(Math.max(offset, place.start), place.end) : offset);
  // A key that is only guessed to be a name stays TypeScript's to rename.
  if (found?.occurrences[0].site.guess && token && ts.isIdentifier(token)) return undefined;
  if (found) return found.isSymbol ? undefined : found;
  const typed = token ? occurrencesTypedBy(snapshot, token).filter((each) => entriesOf(snapshot, each).length > 0) : [];
  // A wrapper's own site has every name of the union, so one that spells this name tells better which table is meant.
  const first = typed.find(({ name }) => name.spelling) ?? typed[0];
  return first && place && { place, isSymbol: false, occurrences: [first], entries: entriesOf(snapshot, first) };
}
