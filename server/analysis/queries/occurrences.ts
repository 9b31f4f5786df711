import type { Analysis } from "../analysis.js";
import { isWithin } from "../checks/context.js";
import type { Indexer } from "../indexer.js";
import type { Place } from "../model.js";
import { byPlace } from "../name-index.js";
import type { IndexedEntry } from "../sites/records.js";
import { isObjectKey, type NameAtPosition, type Occurrence, tokenAt, viewsOf } from "./name-at.js";

export interface NamePlace {
  readonly place: Place;
  /** Whether it is a registration, or the constant that spells the name. */
  readonly defines: boolean;
}

/** Every site that gives the same name to the same registries as one of `anchors`. */
export function occurrencesOf(indexer: Indexer, anchors: readonly Occurrence[]): IndexedEntry[] {
  const { names } = indexer;
  const found = new Map<IndexedEntry["name"], IndexedEntry>();
  for (const anchor of anchors) {
    const { text } = anchor.name;
    for (const view of viewsOf(indexer, [anchor])) {
      const registrations = names.entriesNamed(view, text).map(({ site }) => site);
      const uses = (["call", "mention", "removal"] as const).flatMap((role) => names.uses(view, role, text));
      for (const site of [...registrations, ...uses]) {
        for (const name of site.names) if (name.text === text) found.set(name, { site, name });
      }
    }
  }
  return [...found.values()];
}

/** Where a name is registered, used and spelled, in the order of files and offsets. */
export function placesOfName(analysis: Analysis, { entries, occurrences }: NameAtPosition): NamePlace[] {
  return analysis.ask(({ indexer }) => {
    const places = new Map<string, NamePlace>();
    const add = (place: Place, defines: boolean): void => {
      const key = `${place.file}:${place.start}:${place.end}`;
      places.set(key, { place, defines: defines || places.get(key)?.defines === true });
    };
    for (const occurrence of occurrencesOf(indexer, entries.length > 0 ? entries : occurrences)) {
      const { site, name } = occurrence;
      add(shownPlace(indexer, occurrence), site.role === "registration");
      if (name.spelling && !isWithin(name.spelling, site.place)) add(name.spelling, !site.embedded);
    }
    return [...places.values()].sort((a, b) => byPlace(a.place, b.place));
  });
}

/** Where a reader who asks for each of these is taken. */
export function shownPlaces(analysis: Analysis, occurrences: readonly Occurrence[]): Place[] {
  return analysis.ask(({ indexer }) => occurrences.map((occurrence) => shownPlace(indexer, occurrence)));
}

/** An object's key stands next to its handler, which says more than the loop that registers all the keys. */
function shownPlace(indexer: Indexer, { site, name: { place, spelling } }: Occurrence): Place {
  if (!spelling) return place;
  if (isWithin(spelling, site.place)) return spelling;
  const token = site.role === "registration" ? tokenAt(indexer, spelling) : undefined;
  return token && isObjectKey(token) ? spelling : place;
}
