import type { Passage } from "../../analysis/flow/gates.js";
import { gatesBefore } from "../../analysis/flow/gates.js";
import { constant, topScope, withBindings } from "../../analysis/flow/values/value.js";
import type { Entry, Forward, Site } from "../../analysis/index/records.js";
import { defaultTable } from "../../analysis/sites/dialect.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { placeOf, spellingOf } from "../../analysis/syntax/nodes.js";
import { isWithin } from "../../analysis/syntax/place.js";
import { occurrencesWhere } from "../names/name-at.js";

/** The items that spell a name in the lists which its wrappers look it up in, each as one more occurrence of it. */
export function listedOccurrences(snapshot: Snapshot, family: readonly Entry[]): Entry[] {
  const [first] = family;
  if (!first) return [];
  const passage = passageAlong(snapshot, family);
  // A list may hold a name that no caller passes to its wrapper yet.
  for (const { parameter, steps } of forwardsFor(snapshot, first.site)) {
    const scope = withBindings(topScope, [[parameter, { value: constant(passage.name) }]]);
    if (steps[0]) gatesBefore(passage, steps[0].call, scope);
  }
  return itemsFound(passage, first);
}

/** An occurrence of the same text in another table, which depends on one of the same items. */
export function rivalInList(snapshot: Snapshot, family: readonly Entry[], listed: readonly Entry[]): Entry | undefined {
  const text = listed[0]?.name.text;
  if (text === undefined) return undefined;
  const members = new Set(family.map(({ name }) => name));
  const calls = new Set(family.map(({ site }) => site.call));
  return occurrencesWhere(snapshot, (name) => name.text === text && !members.has(name))
    .filter(({ site, name }) => !(name.skipped && calls.has(site.call)))
    .find((other) =>
      itemsFound(passageAlong(snapshot, [other]), other).some(({ name }) =>
        listed.some((own) => isWithin(name.place, own.name.place)),
      ),
    );
}

function passageAlong({ evaluation }: Snapshot, occurrences: readonly Entry[]): Passage {
  const passage: Passage = { evaluation, name: occurrences[0]?.name.text ?? "", lookups: [] };
  for (const { site, name } of occurrences) {
    for (const [at, { call }] of site.steps.entries()) gatesBefore(passage, call, name.way?.scopes[at] ?? topScope);
  }
  return passage;
}

function itemsFound({ lookups }: Passage, { site, name }: Entry): Entry[] {
  return lookups.flatMap(({ items, written }) =>
    items
      .filter(({ value }) => value === name.text)
      .map(({ origin }) => ({
        site,
        name: { ...name, place: placeOf(origin ?? written), spelling: origin && spellingOf(origin) },
      })),
  );
}

/** The wrappers that pass a name on as it is, to the table and the registries of a site. */
function forwardsFor({ names }: Snapshot, site: Site): Forward[] {
  const origins = new Set(names.reachOf(site)?.origins.map(({ id }) => id));
  return [...names.indexedFiles()]
    .flatMap((file) => names.indexOf(file)?.forwards ?? [])
    .filter(({ dialect, rule }) => dialect === site.dialect && (rule.table ?? defaultTable) === site.table)
    .filter((each) => !each.site && !each.framing && each.receiver.origins.some(({ id }) => origins.has(id)));
}
