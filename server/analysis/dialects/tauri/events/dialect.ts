// Most events go from Rust to a script, so it is the emit that makes a name exist, and the listener that relies on it.
// An emit is therefore a registration, whose value is the payload, and a listener is a call.

import type { Dialect, SiteRule } from "../../../sites/dialect.js";
import { exportsOf, receivers, tauri } from "../dialect.js";

/** Each function of the module `event` is also a method of windows and webviews. */
function sitesOf(rule: Omit<SiteRule, "callee">, ...names: string[]): SiteRule[] {
  return [
    { ...rule, callee: exportsOf("event", ...names) },
    { ...rule, callee: names, receiver: Object.keys(receivers) },
  ];
}

export const tauriEvents: Dialect = {
  name: "tauri-events",
  packages: tauri.packages ?? [],
  globals: tauri.globals ?? [],
  application: tauri.application ?? {},
  externalNames: ["tauri://*"],
  receivers,
  tables: { names: { holds: "values", silent: true } },
  sites: [
    ...sitesOf({ role: "registration" }, "emit"),
    ...sitesOf({ role: "registration", name: 1 }, "emitTo"),
    ...sitesOf({ role: "call", argumentLimit: 0 }, "listen", "once"),
  ],
};
