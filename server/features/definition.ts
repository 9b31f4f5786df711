import type { LocationLink } from "vscode-languageserver";
import { nameAt } from "../analysis/queries/name-at.js";
import { shownPlaces } from "../analysis/queries/occurrences.js";
import type { FeatureContext, FilePosition } from "./context.js";

/** The registrations of the name at a position. */
export function definition({ analysis, locator }: FeatureContext, at: FilePosition): LocationLink[] | undefined {
  const found = nameAt(analysis, at.file, at.offset);
  if (!found || found.entries.length === 0) return undefined;
  const places = new Map(shownPlaces(analysis, found.entries).map((place) => [`${place.file}:${place.start}`, place]));
  return [...places.values()].map((place) => {
    const { uri, range } = locator.locationOf(place);
    const originSelectionRange = locator.rangeOf(found.place);
    return { originSelectionRange, targetUri: uri, targetRange: range, targetSelectionRange: range };
  });
}
