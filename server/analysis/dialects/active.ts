import { specifiersIn } from "../../workspace/import-graph.js";
import { callsight, callsightTree } from "./callsight.js";
import type { Dialect } from "./dialect.js";

export const builtInDialects: readonly Dialect[] = [callsight, callsightTree];

export function isPackageOf(dialect: Dialect, specifier: string): boolean {
  return dialect.packages?.some((name) => specifier === name || specifier.startsWith(`${name}/`)) === true;
}

/** Whether a file's text switches a dialect on. */
export function usesDialect(dialect: Dialect, text: string): boolean {
  if (!dialect.packages?.some((name) => text.includes(name)) || !text.includes(dialect.requires ?? "")) return false;
  return [...specifiersIn(text)].some(({ specifier }) => isPackageOf(dialect, specifier));
}
