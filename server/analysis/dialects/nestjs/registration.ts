import type { RegistrationCode } from "../../snapshot/registration-code.js";

export const nestjsRegistration: RegistrationCode = {
  decoratorFor: ({ method }) =>
    method === "send" || method === "subscribeToResponseOf" ? "MessagePattern" : "EventPattern",
};
