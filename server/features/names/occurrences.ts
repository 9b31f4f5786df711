import type { Entry } from "../../analysis/index/records.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { placeOf } from "../../analysis/syntax/nodes.js";
import type { Place } from "../../analysis/syntax/place.js";
import { byPlace, isWithin } from "../../analysis/syntax/place.js";
import { isObjectKey, type NameAtPosition, type Occurrence, tokenAt, viewsOf } from "./name-at.js";

export interface NamePlace {
  readonly place: Place;
  /** Whether it is a registration, or the constant that spells the name. */
  readonly defines: boolean;
}

/** Every site that gives the same name to the same registries as one of `anchors`. */
export function occurrencesOf(snapshot: Snapshot, anchors: readonly Occurrence[]): Entry[] {
  const { names } = snapshot;
  const found = new Map<Entry["name"], Entry>();
  for (const anchor of anchors) {
    const { text } = anchor.name;
    for (const view of viewsOf(snapshot, [anchor])) {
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
export function placesOfName(snapshot: Snapshot, { entries, occurrences }: NameAtPosition): NamePlace[] {
  const places = new Map<string, NamePlace>();
  const add = (place: Place, defines: boolean): void => {
    const key = `${place.file}:${place.start}:${place.end}`;
    places.set(key, { place, defines: defines || places.get(key)?.defines === true });
  };
  for (const occurrence of occurrencesOf(snapshot, entries.length > 0 ? entries : occurrences)) {
    const { site, name } = occurrence;
    add(shownPlace(snapshot, occurrence), site.role === "registration");
    if (name.spelling && !isWithin(name.spelling, site.place)) add(name.spelling, !site.embedded);
  }
  return [...places.values()].sort((a, b) => byPlace(a.place, b.place));
}

/** Where a reader who asks for each of these is taken. */
export function shownPlaces(snapshot: Snapshot, occurrences: readonly Occurrence[]): Place[] {
  return occurrences.map((occurrence) => shownPlace(snapshot, occurrence));
}

/** An object's key stands next to its handler, which says more than the loop that registers all the keys. */
function shownPlace(snapshot: Snapshot, { site, name: { place, spelling, member } }: Occurrence): Place {
  if (member?.declaration) return placeOf(member.declaration);
  if (!spelling) return place;
  if (isWithin(spelling, site.place)) return spelling;
  const token = site.role === "registration" ? tokenAt(snapshot, spelling) : undefined;
  return token && isObjectKey(token) ? spelling : place;
}
