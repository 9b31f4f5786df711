import { type DocumentHighlight, DocumentHighlightKind, type Location } from "vscode-languageserver";
import type { FeatureContext, FilePosition } from "./context.js";
import { nameAt } from "./names/name-at.js";
import { placesOfName } from "./names/occurrences.js";

/** All that gives the name at a position to the same registry. */
export function references(
  { snapshot, locator }: FeatureContext,
  at: FilePosition,
  includeDeclaration: boolean,
): Location[] | undefined {
  const found = nameAt(snapshot, at.file, at.offset);
  if (!found) return undefined;
  return placesOfName(snapshot, found)
    .filter(({ defines }) => includeDeclaration || !defines)
    .map(({ place }) => locator.locationOf(place));
}

/** The references in the same file. An editor takes one answer only, so an identifier is left to TypeScript. */
export function highlights({ snapshot, locator }: FeatureContext, at: FilePosition): DocumentHighlight[] | undefined {
  const found = nameAt(snapshot, at.file, at.offset);
  if (!found || found.isSymbol) return undefined;
  return placesOfName(snapshot, found)
    .filter(({ place }) => place.file === at.file)
    .map(({ place, defines }) => ({
      range: locator.rangeOf(place),
      kind: defines ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    }));
}
