import { type Entry, reliesOnEntry } from "../analysis/index/records.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { byPlace, type Place } from "../analysis/syntax/place.js";

/** The names in the workspace that rely on an entry, in the order of their places. */
export function callersOf({ names }: Snapshot, { site, name: { text } }: Entry): Place[] {
  const view = names.viewOf(site);
  if (!view) return [];
  const places: Place[] = [...names.uses(view, "call", text), ...names.uses(view, "mention", text)]
    .filter(reliesOnEntry)
    .flatMap((use) => use.names.filter((name) => name.text === text).map(({ place }) => place));
  return [...new Map(places.map((place) => [`${place.file}:${place.start}`, place])).values()].sort(byPlace);
}

/** Whether a call whose name is not known may reach the entry. */
export function mayHaveUnseenCallers({ names }: Snapshot, { site }: Entry): boolean {
  const view = names.viewOf(site);
  return view !== undefined && names.uses(view, "call", undefined).length > 0;
}
