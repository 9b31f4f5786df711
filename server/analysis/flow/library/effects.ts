// What functions that cannot be read do with an argument. Any that is not listed here may do anything with it.

import type { Value } from "../values/value.js";
import { libraryPathOf } from "./functions.js";

export type Effect =
  /** `console.log(value)` and `new Error(value)` only show it to a person. */
  | "shows"
  /** `Array.isArray(value)` only asks what it is. */
  | "tests"
  /** `Object.freeze(value)` gives it back. */
  | "keeps"
  /** `JSON.parse(value)` and `String(value)` give the same data anew. */
  | "copies"
  /** `Object.keys(value)` and `parseInt(value)` work something out from it, and leave it alone. */
  | "derives"
  /** `Object.assign(value, …)` writes into its first argument. */
  | "changes";

const globalEffects: readonly (readonly [Effect, RegExp])[] = [
  ["shows", /^(?:console\.\w+|\w*Error|alert|process\.std(?:out|err)\.write)$/],
  ["tests", /^(?:Boolean|isNaN|isFinite|Array\.isArray|Number\.is\w+|Object\.(?:is|hasOwn))$/],
  ["keeps", /^(?:Object\.(?:freeze|seal)|Promise\.resolve)$/],
  ["copies", /^(?:String|JSON\.parse|structuredClone)$/],
  ["changes", /^Object\.(?:assign|definePropert\w+|setPrototypeOf)$/],
  ["derives", /^(?:(?:JSON|Math|Number)\.\w+|Object\.keys|Number|Date|RegExp|parseInt|parseFloat)$/],
];

/** The methods of loggers and of notifications, on whatever object, and the functions of assertion packages. */
const showingMethods: ReadonlySet<string> = new Set([
  ...["log", "logger", "debug", "info", "warn", "warning", "error", "fatal", "trace", "verbose", "silly", "appendLine"],
  ...["showErrorMessage", "showWarningMessage", "showInformationMessage", "captureException", "captureMessage"],
  ...["assert", "Error"],
]);
const showingPackages: ReadonlySet<string> = new Set(["debug", "assert", "node:assert", "node:assert/strict"]);

/** The packages whose functions write into their first argument as `Object.assign` does, under their usual names. */
export const mergingCallee = /^(?:Object\.definePropert|(?:_|lodash)\.(?:assign|extend|merge|defaults))/;

export function effectOf(callee: Value): Effect | undefined {
  if (callee.kind !== "opaque") return undefined;
  const { root } = callee;
  const path = root.kind === "global" ? libraryPathOf(callee)?.name : undefined;
  const effect = path === undefined ? undefined : globalEffects.find(([, names]) => names.test(path))?.[0];
  if (effect) return effect;
  const isShowing = root.kind === "package" && showingPackages.has(root.specifier);
  return isShowing || showingMethods.has(callee.name ?? "") ? "shows" : undefined;
}
