import type { Entry, Site } from "../analysis/index/records.js";
import { labelOfSites } from "../analysis/snapshot/site-labels.js";
import { descriptionOf, type Snapshot } from "../analysis/snapshot/snapshot.js";
import type { EntryItem, RegistryItem } from "../protocol.js";
import { callersOf, mayHaveUnseenCallers } from "./callers.js";
import type { FeatureContext } from "./context.js";
import { listRegistries } from "./registries.js";
import { type RunnableCall, runOfEntry } from "./running/runnable-calls.js";

const longestLine = 120;

export function registryItems({ snapshot, locator }: FeatureContext): RegistryItem[] {
  return listRegistries(snapshot).map(({ id, label, place, entries }) => ({
    id,
    label,
    location: place && locator.locationOf(place),
    entries: entries.length,
  }));
}

export function entryItems(
  { snapshot, locator }: FeatureContext,
  registry: string,
  { trusted, canAsk }: { readonly trusted: boolean; readonly canAsk: boolean },
): EntryItem[] {
  const entries: Entry[] = listRegistries(snapshot).find(({ id }) => id === registry)?.entries ?? [];
  return entries
    .sort((a, b) => a.name.text.localeCompare(b.name.text, "en"))
    .map((entry): EntryItem => {
      const name: string = entry.name.text;
      const { signatures, documentation, deprecated } = descriptionOf(snapshot, entry);
      const location = locator.locationOf(entry.name.place);
      const call: RunnableCall | undefined = trusted ? runOfEntry(snapshot, entry, canAsk) : undefined;
      return {
        name,
        table: entry.site.table,
        signature: signatures[0]?.label,
        documentation,
        deprecated: deprecated !== undefined,
        location,
        run: call && { title: call.title, name, uri: location.uri, position: location.range.start },
        direction: directionOf(snapshot, entry.site),
        callers: callersOf(snapshot, entry).map((place) => {
          const caller = locator.locationOf(place);
          const line: string = locator.line(place.file, caller.range.start.line);
          return { location: caller, text: line.trim().slice(0, longestLine) };
        }),
        mayHaveUnseenCallers: mayHaveUnseenCallers(snapshot, entry),
      };
    });
}

/** A registry that is an object of its own has no sides. */
function directionOf(snapshot: Snapshot, { dialect, table }: Site): string | undefined {
  if (dialect.registry) return undefined;
  const caller: string | undefined = labelOfSites(snapshot, dialect, "call", table);
  const registrar: string | undefined = labelOfSites(snapshot, dialect, "registration", table);
  return caller && registrar ? `${caller} → ${registrar}` : (registrar ?? table);
}
