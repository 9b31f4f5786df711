import type { Entry } from "../analysis/model.js";
import { listRegistries } from "../analysis/queries/registries.js";
import type { EntryItem, RegistryItem } from "../lsp/protocol.js";
import type { FeatureContext } from "./context.js";
import { type RunnableCall, runOfEntry } from "./runnable-calls.js";

export function registryItems({ analysis, locator }: FeatureContext): RegistryItem[] {
  return listRegistries(analysis).map(({ id, label, place, entries }) => ({
    id,
    label,
    location: place && locator.locationOf(place),
    entries: entries.length,
  }));
}

export function entryItems(
  { analysis, locator }: FeatureContext,
  registry: string,
  { trusted, canAsk }: { readonly trusted: boolean; readonly canAsk: boolean },
): EntryItem[] {
  const entries: Entry[] = listRegistries(analysis).find(({ id }) => id === registry)?.entries ?? [];
  return entries
    .sort((a, b) => a.name.text.localeCompare(b.name.text, "en"))
    .map((entry): EntryItem => {
      const name: string = entry.name.text;
      const { signatures, documentation, deprecated } = analysis.describe(entry);
      const location = locator.locationOf(entry.name.place);
      const call: RunnableCall | undefined = trusted ? runOfEntry(analysis, entry, canAsk) : undefined;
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
