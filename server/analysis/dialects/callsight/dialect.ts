import type { Dialect } from "../../sites/dialect.js";
import { enginePackages } from "./packages.js";

export const callsight: Dialect = {
  name: "callsight",
  packages: enginePackages,
  registry: { factory: "createRegistry", type: "Registry", chainable: ["withContext", "use"] },
  strict: true,
  tables: { names: { unique: true }, arguments: { unique: true, holds: "values" }, options: { unique: true } },
  sites: [
    {
      role: "registration",
      callee: "register",
      ownName: true,
      replace: "2.replace",
      references: "2.args",
      doc: "2.doc",
    },
    {
      role: "registration",
      callee: "registerAll",
      service: true,
      replace: "2.replace",
      references: "2.args",
      doc: "2.doc",
    },
    { role: "registration", callee: "provide", table: "arguments", replace: "2.replace" },
    { role: "registration", callee: "option", table: "options", replace: "2.replace" },
    { role: "call", callee: "call", typedResult: true },
    { role: "call", callee: "tryCall", typedResult: true, result: "outcome" },
    { role: "call", callee: "callAs", name: 1 },
    { role: "call", callee: "callJson", argumentList: 1, byName: true, typedResult: true },
    { role: "call", callee: "tryCallJson", argumentList: 1, byName: true, typedResult: true, result: "outcome" },
    { role: "call", callee: "callWith", references: 1, typedResult: true },
    { role: "mention", callee: ["has", "get"], probe: true },
    { role: "removal", callee: "unregister" },
    { role: "removal", callee: "withdraw", table: "arguments" },
  ],
};

export const callsightTree: Dialect = {
  name: "callsight-tree",
  packages: enginePackages,
  // Its methods have common names, which are not worth looking at where there is no tree.
  requiredText: "createTree",
  registry: { factory: "createTree", type: "Tree", chainable: ["withContext", "use"] },
  strict: true,
  tables: {
    names: { unique: true, separators: "/:", parentsIn: "objects" },
    objects: { unique: true, holds: "objects", separators: "/", parentsIn: "objects" },
  },
  sites: [
    { role: "registration", callee: "method", replace: "2.replace", needsInstance: "2.instance", doc: "2.doc" },
    { role: "registration", callee: "define", table: "objects", replace: "2.replace", doc: "1.doc" },
    { role: "call", callee: "call", typedResult: true },
    { role: "call", callee: "callOn", name: 1, typedResult: true },
    { role: "mention", callee: ["object", "fetch"], table: "objects" },
    { role: "mention", callee: "has", probe: true },
    { role: "mention", callee: "has", table: "objects", probe: true },
  ],
};
