import type { DialectCode } from "../../snapshot/dialect-code.js";
import { whyOpen } from "./openness.js";
import { callableBehindPipes } from "./pipes.js";
import { judgeTransport } from "./transports.js";

export const nestjsCode: DialectCode = { whyOpen, callableOf: callableBehindPipes, judgeName: judgeTransport };
