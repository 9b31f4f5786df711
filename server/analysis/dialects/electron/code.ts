import type { DialectCode } from "../../snapshot/dialect-code.js";
import { hasSyntaxError } from "../../syntax/nodes.js";
import { isSentByPageEvent } from "./event-senders.js";
import { inherits } from "./inherited-members.js";
import { electronRegistration } from "./registration.js";
import { checkRemoval } from "./removals.js";
import { checkRepeatedHandler, mayCoexist } from "./repeated-handlers.js";
import { checkReply } from "./replies.js";
import { electronSitesIn } from "./sites.js";

const siteChecks = [checkRepeatedHandler, checkRemoval, checkReply];

export const electronCode: DialectCode = {
  registration: electronRegistration,
  disowns: (_, route) => isSentByPageEvent(route),
  inherits,
  mayCoexist,
  checkFile(snapshot, file) {
    const sites = electronSitesIn(snapshot, file).filter(({ call }) => !hasSyntaxError(call));
    return { faults: sites.flatMap((site) => siteChecks.flatMap((check) => check(snapshot, site))), calls: [] };
  },
};
