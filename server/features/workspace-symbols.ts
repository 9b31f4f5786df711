import { type SymbolInformation, SymbolKind } from "vscode-languageserver";
import type { Entry, Place } from "../analysis/model.js";
import { shownPlaces } from "../analysis/queries/occurrences.js";
import type { FeatureContext } from "./context.js";

const kindsByTable: ReadonlyMap<string, SymbolKind> = new Map([
  ["arguments", SymbolKind.Variable],
  ["objects", SymbolKind.Class],
]);

/** The registered names that hold the query's characters in order. Ranking them is the editor's job. */
export function workspaceSymbols({ analysis, locator }: FeatureContext, query: string): SymbolInformation[] {
  const wanted: string[] = [...query.toLowerCase().replace(/\s/g, "")];
  const entries: Entry[] = analysis.entries().filter(({ name }) => name.text.trim() && holdsInOrder(name.text, wanted));
  const places: Place[] = shownPlaces(analysis, entries);
  return entries.map(({ name, site }, index) => ({
    name: name.text,
    kind: kindsByTable.get(site.table) ?? SymbolKind.Function,
    containerName: site.dialect,
    location: locator.locationOf(places[index] as Place),
  }));
}

function holdsInOrder(name: string, wanted: readonly string[]): boolean {
  let next = 0;
  for (const character of name.toLowerCase()) if (character === wanted[next]) next++;
  return next === wanted.length;
}
