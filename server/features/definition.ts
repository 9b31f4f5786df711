import type { LocationLink } from "vscode-languageserver";
import type { FeatureContext, FilePosition } from "./context.js";
import { nameAt } from "./names/name-at.js";
import { shownPlaces } from "./names/occurrences.js";

/** The registrations of the name at a position. */
export function definition({ snapshot, locator }: FeatureContext, at: FilePosition): LocationLink[] | undefined {
  const found = nameAt(snapshot, at.file, at.offset);
  if (!found || found.entries.length === 0) return undefined;
  const places = new Map(shownPlaces(snapshot, found.entries).map((place) => [`${place.file}:${place.start}`, place]));
  return [...places.values()].map((place) => {
    const { uri, range } = locator.locationOf(place);
    const originSelectionRange = locator.rangeOf(found.place);
    return { originSelectionRange, targetUri: uri, targetRange: range, targetSelectionRange: range };
  });
}
