import type { Entry } from "../analysis/index/records.js";
import { descriptionOf } from "../analysis/snapshot/snapshot.js";
import type { EntryItem, RegistryItem } from "../protocol.js";
import type { FeatureContext } from "./context.js";
import { listRegistries } from "./registries.js";
import { type RunnableCall, runOfEntry } from "./running/runnable-calls.js";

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
      };
    });
}
