import type { RegistrationCode } from "../../snapshot/registration-code.js";
import { isSentToTab } from "./sides.js";

export const browserExtensionRegistration: RegistrationCode = {
  /**
   * A script does not hear its own messages. `tabs.sendMessage` goes to content scripts and `runtime.sendMessage` to all
   * others, so the way in which a listener's names are sent tells which of the two it stands in.
   */
  reaches({ names }, use, listener) {
    const view = names.viewOf(use);
    const senders = view ? listener.names.flatMap(({ text }) => names.uses(view, "call", text)) : [];
    const isSentAlike =
      senders.length > 0 ? senders.some((sender) => isSentToTab(sender) === isSentToTab(use)) : !isSentToTab(use);
    return isSentAlike && listener.place.file !== use.place.file;
  },
};
