// What may happen to the arguments of an event between `emit` and its listener: an option of the connection may add one,
// middleware may rewrite them, and a listener for every event may answer in the place of the event's own.

import { type ArgumentShapes, anyShape } from "../../../../shared/analysis.js";
import type { Entry, Site } from "../../index/records.js";
import type { Arriving } from "../../snapshot/dialect-code.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { waitsInVain } from "./acknowledgements.js";
import { mayAnswerAnyEvent, mayRewritePackets } from "./catch-alls.js";
import { mayAddArgument } from "./options.js";

export function argumentsInTransit(
  snapshot: Snapshot,
  site: Site,
  entries: readonly Entry[],
  sent: ArgumentShapes,
): Arriving {
  const { known } = sent;
  if (mayRewritePackets(snapshot, site.table))
    return { known: [], open: true, gap: "middleware may change the arguments" };
  const counts = entries.map((entry) => {
    const callable = snapshot.callables.of(entry);
    return callable.kind === "plain" ? (callable.overloads[0]?.parameters.length ?? 0) : 0;
  });
  const most = Math.max(...counts);
  if (known.at(-1)?.kind === "function") {
    // An acknowledgement that is awaited in vain has a message of its own.
    const isAccountedFor =
      known.length > most &&
      (mayAnswerAnyEvent(snapshot, site.table) || waitsInVain(snapshot, site, entries, known.length - 1));
    return isAccountedFor ? { ...sent, known: known.slice(0, -1) } : sent;
  }
  if (sent.open || known.length >= most || !mayAddArgument(snapshot, site)) return sent;
  return { known: [...known, anyShape], open: false, gap: "an option of the connection may add an argument" };
}
