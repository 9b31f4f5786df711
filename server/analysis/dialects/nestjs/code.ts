import type { DialectCode } from "../../snapshot/dialect-code.js";
import { whyOpen } from "./openness.js";
import { callableBehindPipes } from "./pipes.js";
import { nestjsRegistration } from "./registration.js";
import { judgeTransport } from "./transports.js";

export const nestjsCode: DialectCode = {
  registration: nestjsRegistration,
  whyOpen,
  callableOf: callableBehindPipes,
  judgeName: judgeTransport,
};
