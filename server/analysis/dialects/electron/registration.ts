import type { RegistrationCode } from "../../snapshot/registration-code.js";
import { eventOf } from "./events.js";

export const electronRegistration: RegistrationCode = {
  alwaysCallsBack: (call) => eventOf(call) === "ready",
  // `window.webContents.ipc.handle(…)` hears only that window's page.
  reaches: (_snapshot, _use, { steps }) => !/(?<!^this)\.ipc\.\w+$/.test(steps.at(-1)?.call.expression.getText() ?? ""),
};
