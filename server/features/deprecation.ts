import type { Analysis } from "../analysis/analysis.js";
import type { Entry, Name, Site } from "../analysis/model.js";

export function entriesCalled(analysis: Analysis, site: Site, name: Name): Entry[] {
  return analysis.entriesFor(site).filter((entry) => entry.name.text === name.text);
}

/** The text of the `@deprecated` tag, where every one of the entries has such a tag. */
export function deprecationOf(analysis: Analysis, entries: readonly Entry[]): string | undefined {
  const notes = entries.map((entry) => analysis.describe(entry).deprecated);
  return notes.includes(undefined) ? undefined : notes[0];
}
