import type { View } from "../analysis/index/name-index.js";
import { opennessOf } from "../analysis/index/openness.js";
import { type Entry, reliesOnEntry } from "../analysis/index/records.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { byPlace } from "../analysis/syntax/place.js";
import { maySet } from "./options.js";

/**
 * Every entry that a call of a name may reach, where the generated file of `view`'s registries is in force. Nothing
 * where one of them cannot be seen.
 *
 * TypeScript knows a result by its name alone. So the other registries count too, where the project calls the name on them.
 */
export function candidatesFor(snapshot: Snapshot, view: View, name: string, creator: string): Entry[] | undefined {
  const { names, files } = snapshot;
  const everywhere: View = { ...view, reach: { origins: [], untraced: true, varies: false } };
  const project = files.tsconfigOf(creator);
  const calls = [...names.uses(everywhere, "call", name), ...names.uses(everywhere, "mention", name)].filter(
    (site) => reliesOnEntry(site) && files.tsconfigOf(site.place.file) === project,
  );
  const reached = calls.flatMap((site) => {
    const reach = names.reachOf(site);
    return reach?.untraced ? [...reach.origins, ...names.registries(view.dialect)] : (reach?.origins ?? []);
  });
  const entries = new Set<Entry>();
  const own = new Set(view.reach.origins.map(({ id }) => id));
  for (const origin of new Map([...view.reach.origins, ...reached].map((each) => [each.id, each])).values()) {
    const one: View = { ...view, reach: { origins: [origin], untraced: false, varies: false } };
    const found = withoutStubs(snapshot, names.entriesNamed(one, name));
    const isCalled = !own.has(origin.id) || reached.some(({ id }) => id === origin.id);
    if (found.length > 0 ? mayBeReplacedUnseen(snapshot, one, name) : isCalled && opennessOf(snapshot, one, name)) {
      return undefined;
    }
    for (const entry of found) entries.add(entry);
  }
  return [...entries];
}

/** A test that replaces a function of the application does not change what that function returns there. */
function withoutStubs(snapshot: Snapshot, entries: readonly Entry[]): readonly Entry[] {
  const isInTest = ({ site }: Entry): boolean => snapshot.files.isTest(site.place.file);
  if (entries.every(isInTest)) return entries;
  return entries.filter((entry) => !isInTest(entry) || !maySet(snapshot, entry.name.args, "replace"));
}

/** A registration under a computed name cannot take an entry's place, unless it replaces or the entry is removed. */
function mayBeReplacedUnseen(snapshot: Snapshot, view: View, name: string): boolean {
  const { names } = snapshot;
  const openings = names.openings(view, name).filter(({ place }) => !snapshot.files.isTest(place.file));
  if (openings.length === 0) return false;
  if ([name, undefined].some((each) => names.uses(view, "removal", each).length > 0)) return true;
  return openings.some(({ place }) =>
    names
      .sitesIn(place.file)
      .some(
        (site) =>
          site.role === "registration" &&
          byPlace(site.namePlace, place) === 0 &&
          maySet(snapshot, site.args, "replace"),
      ),
  );
}
