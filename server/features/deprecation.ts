import type { Entry, Name, Site } from "../analysis/index/records.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { descriptionOf } from "../analysis/snapshot/snapshot.js";

export function entriesCalled(snapshot: Snapshot, site: Site, name: Name): Entry[] {
  return snapshot.names.entriesFor(site).filter((entry) => entry.name.text === name.text);
}

/** The text of the `@deprecated` tag, where every one of the entries has such a tag. */
export function deprecationOf(snapshot: Snapshot, entries: readonly Entry[]): string | undefined {
  const notes = entries.map((entry) => descriptionOf(snapshot, entry).deprecated);
  return notes.includes(undefined) ? undefined : notes[0];
}
