import type { Remark } from "../index/records.js";
import { unfollowedNames } from "../sites/text-net.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { isWithin } from "../syntax/place.js";

/** The unchecked calls that no report lists: they spell a registered name, but were not followed to a registry. */
export function unlistedCalls(snapshot: Snapshot, files: readonly string[], listed: readonly Remark[]): Remark[] {
  const declared = snapshot.names.allEntries().filter(({ site }) => !site.guess);
  const registered: Set<string> = new Set(declared.map(({ name }) => name.text));
  return files
    .filter((file) => !snapshot.files.configOf(file)?.excludes(file))
    .flatMap((file) => unfollowedNames(snapshot, file, registered))
    .filter(({ place }) => !listed.some((other) => isWithin(place, other.place)));
}
