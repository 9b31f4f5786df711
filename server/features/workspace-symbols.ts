import { type SymbolInformation, SymbolKind } from "vscode-languageserver";
import type { Entry } from "../analysis/index/records.js";
import { tableOf } from "../analysis/sites/dialect.js";
import type { Place } from "../analysis/syntax/place.js";
import type { FeatureContext } from "./context.js";
import { shownPlaces } from "./names/occurrences.js";

const symbolKinds = { functions: SymbolKind.Function, values: SymbolKind.Variable, objects: SymbolKind.Class };

/** The registered names that hold the query's characters in order. Ranking them is the editor's job. */
export function workspaceSymbols({ snapshot, locator }: FeatureContext, query: string): SymbolInformation[] {
  const wanted: string[] = [...query.toLowerCase().replace(/\s/g, "")];
  const entries: Entry[] = snapshot.names
    .allEntries()
    .filter(({ name }) => name.text.trim() && holdsInOrder(name.text, wanted));
  const places: Place[] = shownPlaces(snapshot, entries);
  return entries.map(({ name, site }, index) => ({
    name: name.text,
    kind: symbolKinds[tableOf(site).holds ?? "functions"],
    containerName: site.dialect.name,
    location: locator.locationOf(places[index] as Place),
  }));
}

function holdsInOrder(name: string, wanted: readonly string[]): boolean {
  let next = 0;
  for (const character of name.toLowerCase()) if (character === wanted[next]) next++;
  return next === wanted.length;
}
