import type { View } from "../../index/name-index.js";
import type { Entry, Name, Site } from "../../index/records.js";
import type { DialectCode, NameJudgement } from "../../snapshot/dialect-code.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { unreached } from "../unreached.js";
import { nestjs } from "./dialect.js";
import { duplicatePatterns, registeredEntries, whyUnregistered } from "./handlers.js";
import { nilPayload, unpickedPayload } from "./lost-payloads.js";
import { whyOpen } from "./openness.js";
import { callableBehindPipes } from "./pipes.js";
import { nestjsRegistration } from "./registration.js";
import { whyChanged } from "./transports.js";

export const nestjsCode: DialectCode = {
  registration: nestjsRegistration,
  whyOpen,
  callableOf(snapshot, entry, handler) {
    const { dialect, rule } = entry.site;
    const isOwn = dialect.name === nestjs.name && dialect.folder === undefined && rule.decorator !== undefined;
    return isOwn ? callableBehindPipes(snapshot, entry, handler) : undefined;
  },
  entriesReached: (snapshot, _site, entries) => registeredEntries(snapshot, entries),
  judgeName: judgeMessage,
  checkFile: (snapshot, file) => ({ faults: duplicatePatterns(snapshot, file), calls: [] }),
};

function judgeMessage(
  snapshot: Snapshot,
  site: Site,
  view: View,
  name: Name,
  all: readonly Entry[],
): NameJudgement | undefined {
  const [entry] = all;
  if (site.role !== "call" || !entry) return undefined;
  const entries = registeredEntries(snapshot, all);
  const cause = entries.length === 0 ? whyUnregistered(snapshot, entry) : undefined;
  if (cause !== undefined) return unreached(snapshot, site, view, name, { entry, cause });
  const lost = nilPayload(snapshot, site, name) ?? unpickedPayload(snapshot, site, name, entries);
  if (lost) return { faults: [lost], isWhole: true };
  const gap = whyChanged(snapshot, site, name, entries);
  return gap === undefined ? undefined : { gap, isWhole: true };
}
