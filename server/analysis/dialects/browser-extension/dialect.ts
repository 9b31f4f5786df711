import type { Dialect, SiteRule } from "../../sites/dialect.js";
import { usualNameKeys } from "../message-keys.js";

/** The dialect's code keeps this rule for the calls that start with the extension's own id. */
export const ownIdRule: SiteRule = { role: "call", callee: "runtime.sendMessage", name: 1 };

/** Pages, workers and content scripts all listen with `runtime.onMessage`, so an extension has one table. */
export const browserExtension: Dialect = {
  name: "browser-extension",
  packages: ["webextension-polyfill"],
  globals: ["chrome.runtime.onMessage", "browser.runtime.onMessage", ".runtime.onMessage", ".extension.onMessage"],
  application: { file: "manifest.json", fileKeys: ["manifest_version", "background", "content_scripts"] },
  tables: { names: { silent: true, nameKeys: usualNameKeys } },
  sites: [
    {
      role: "registration",
      callee: ["runtime.onMessage.addListener", "extension.onMessage.addListener"],
      handler: 0,
      compared: 0,
    },
    { role: "call", callee: ["runtime.sendMessage", "extension.sendMessage"] },
    ownIdRule,
    { role: "call", callee: "tabs.sendMessage", name: 1 },
  ],
};
