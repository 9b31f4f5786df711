import type { Dialect } from "../../sites/dialect.js";
import { browserExtension } from "../browser-extension/dialect.js";

/** All messengers of an extension share the browser's one channel. A message that none answers rejects. */
export const webextMessaging: Dialect = {
  name: "webext-messaging",
  packages: ["@webext-core/messaging"],
  application: browserExtension.application,
  tables: { names: { json: true } },
  // WXT provides the two functions without an import. The code keeps only the bare calls that are such.
  sites: [
    { role: "registration", callee: ["defineExtensionMessaging().onMessage", "onMessage"] },
    // A tab's id may follow the data.
    { role: "call", callee: ["defineExtensionMessaging().sendMessage", "sendMessage"], argumentLimit: 1 },
  ],
};
