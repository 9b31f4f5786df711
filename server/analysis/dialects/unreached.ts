import type { View } from "../index/name-index.js";
import { opennessOf } from "../index/openness.js";
import type { Entry, Name, Site } from "../index/records.js";
import { straysOf } from "../sites/text-net.js";
import type { NameJudgement } from "../snapshot/dialect-code.js";
import { refusal } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";

/** What comes of a call whose name has entries, none of which it reaches. `cause` says why it misses `entry`. */
export function unreached(
  snapshot: Snapshot,
  site: Site,
  view: View,
  name: Name,
  { entry, cause }: { readonly entry: Entry; readonly cause: string },
): NameJudgement {
  const openness = opennessOf(snapshot, view, name.text, site);
  const mayBeHeard = openness?.quiet || straysOf(snapshot, name.text).some(({ kind }) => kind === "receiver");
  if (site.isRelayed) return { isWhole: true, gap: "no handler is known for its name" };
  if (mayBeHeard) return { isWhole: true, gap: "its handler is out of reach, but other code may hear the name" };
  const fault = {
    code: "unknown-name",
    proof: refusal(site.rule.waits ? "platform" : undefined, { isClosed: !openness }),
    place: name.place,
    message: `${JSON.stringify(name.text)} does not reach its handler: ${cause}`,
    related: [{ place: entry.name.place, message: "the handler is here" }],
  };
  return { isWhole: true, faults: [fault] };
}
