import type { DialectCode } from "../../snapshot/dialect-code.js";
import { inherits } from "./inherited-members.js";

export const electronCode: DialectCode = { inherits };
