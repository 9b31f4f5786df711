import type { DialectCode } from "../../snapshot/dialect-code.js";
import { hasSyntaxError } from "../../syntax/nodes.js";
import { answeringCallable, isOtherFormOfAnswer } from "./better-ipc.js";
import { checkBridgeCalls } from "./bridge-calls.js";
import { isSentByPageEvent } from "./event-senders.js";
import { electronRegistration } from "./registration.js";
import { checkRemoval } from "./removals.js";
import { checkRepeatedHandler, mayCoexist } from "./repeated-handlers.js";
import { checkReply } from "./replies.js";
import { electronSitesIn } from "./sites.js";

const siteChecks = [checkRepeatedHandler, checkRemoval, checkReply];

export const electronCode: DialectCode = {
  registration: electronRegistration,
  disowns: (evaluation, route) => isSentByPageEvent(evaluation, route) || isOtherFormOfAnswer(route),
  callableOf: answeringCallable,
  mayCoexist,
  checkFile(snapshot, file) {
    const sites = electronSitesIn(snapshot, file).filter(({ call }) => !hasSyntaxError(call));
    const faults = sites.flatMap((site) => siteChecks.flatMap((check) => check(snapshot, site)));
    return { faults: [...faults, ...checkBridgeCalls(snapshot, file)], calls: [] };
  },
};
