import type { Dialect } from "./dialect.js";

export const callsight: Dialect = {
  name: "callsight",
  packages: ["callsight"],
  registry: { factory: "createRegistry", type: "Registry", views: ["withContext"] },
  strict: true,
  tables: { names: { unique: true }, arguments: { unique: true }, options: { unique: true } },
  sites: [
    { role: "registration", callee: "register", ownName: true, replace: "2.replace", references: "2.args" },
    { role: "registration", callee: "provide", table: "arguments", replace: "2.replace" },
    { role: "registration", callee: "option", table: "options", replace: "2.replace" },
    { role: "call", callee: ["call", "tryCall"] },
    { role: "call", callee: "callAs", name: 1 },
    { role: "mention", callee: "callJson" },
    { role: "call", callee: "callWith", references: 1 },
    { role: "mention", callee: ["has", "get"], probe: true },
    { role: "removal", callee: "unregister" },
    { role: "removal", callee: "withdraw", table: "arguments" },
  ],
};
