// Calls that pass the names of a dialect's table, although no route leads from them to it: the socket lies in a store,
// or the wrapper comes from a package. They only mention their names, so that nothing but an odd name is reported.

import { didYouMean } from "../../../shared/analysis.js";
import { emitter } from "../dialects/libraries/list.js";
import type { View } from "../index/name-index.js";
import { opennessOf } from "../index/openness.js";
import type { Site, Suspicion } from "../index/records.js";
import type { ScanContext } from "../sites/context.js";
import { defaultTable, type SiteRule, tableOf } from "../sites/dialect.js";
import { labelOfSites } from "../snapshot/site-labels.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { fileOf } from "../syntax/nodes.js";
import { isDistinctive } from "../syntax/words.js";
import { groupedBy, NameSet } from "./company.js";
import { type Candidate, countAmong, textsOf } from "./found.js";
import { guessedSite } from "./guessed-site.js";
import { isSlip, standsElsewhere } from "./judge.js";
import type { Reader } from "./reader.js";

const leastCompany = 12;
const listeningWords: readonly string[] = emitter.listens;

export function platformSites(reader: Reader, snapshot: Snapshot, context: ScanContext): Site[] {
  const views = snapshot.dialects
    .filter(({ registry }) => !registry)
    .flatMap((dialect) =>
      Object.keys(dialect.tables ?? { [defaultTable]: {} }).map(
        (table): View => ({ dialect, table, reach: { origins: [], untraced: true, varies: false } }),
      ),
    )
    .filter((view) => !tableOf(view).nameKeys);
  const tables = views.map((view) => ({
    view,
    known: new NameSet(snapshot.names.entries(view).map(({ name }) => name.text)),
  }));
  const sites: Site[] = [];
  for (const word of tables.length > 0 ? reader.census.words() : []) {
    const sighted = [...reader.census.namesAt(word)].filter(isDistinctive);
    if (listeningWords.includes(word) || !tables.some(({ known }) => countAmong(sighted, known) > 0)) continue;
    if (!tables.some(({ known }) => countAmong(sighted, known) >= 0.3 * sighted.length)) continue;
    for (const group of groupedBy(reader.calls(word), ({ owner }) => owner)) {
      const names = [...textsOf(group)];
      const [best] = tables.toSorted((a, b) => countAmong(names, b.known) - countAmong(names, a.known));
      if (!best || !keepCompany(names, best.known)) continue;
      const rule: SiteRule = { role: "mention", callee: [], probe: true, table: best.view.table };
      reader.take(group);
      for (const call of group) {
        const origins = call.names.length > 0 ? context.applicationsOf(best.view.dialect, fileOf(call.node)) : [];
        const suspicion = suspicionOf(reader, snapshot, best, call, group);
        if (origins.length > 0) sites.push(guessedSite(call, best.view.dialect, rule, origins, { suspicion }));
      }
    }
  }
  return sites;
}

function keepCompany(names: readonly string[], known: NameSet): boolean {
  const exact = countAmong(names.filter(isDistinctive), known);
  const fitting = names.filter((name) => known.has(name) || known.near(name).some((each) => isSlip(name, each))).length;
  return exact >= 3 ? fitting >= 0.6 * names.length : exact > 0 && names.length > 1 && fitting === names.length;
}

function suspicionOf(
  reader: Reader,
  snapshot: Snapshot,
  { view, known }: { view: View; known: NameSet },
  call: Candidate,
  group: readonly Candidate[],
): Suspicion | undefined {
  const [name, other] = call.names;
  if (!name?.text || other || known.has(name.text)) return undefined;
  const { text } = name;
  const openness = opennessOf(snapshot, view, text);
  const passed = textsOf(group);
  const matching = countAmong(passed, known);
  const meant = known.near(text).find((each) => isSlip(text, each));
  const isOddOne = !openness && matching >= leastCompany && passed.size - matching <= 0.1 * passed.size;
  if (openness?.quiet || (meant === undefined && !isOddOne)) return undefined;
  const places = group.flatMap(({ names }) => names.flatMap(({ place, spelling }) => [place, spelling ?? place]));
  if (standsElsewhere(reader, text, meant === undefined ? "anyhow" : "quoted", places)) return undefined;
  const registrar = labelOfSites(snapshot, view.dialect, "registration", view.table) ?? "handler";
  const evidence = `${matching} of the ${passed.size} names passed to ${call.word} ${matching === 1 ? "has" : "have"} one`;
  return {
    place: name.place,
    message: `no ${registrar} for ${JSON.stringify(text)} (${evidence})${didYouMean(meant)}`,
    meant,
  };
}
