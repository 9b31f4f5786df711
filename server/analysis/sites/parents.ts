import type { TableRule } from "../dialects/dialect.js";

/** The paths that registering a path brings into being, as patterns: `a/b:c` makes `a` and `a/b`. */
export function parentPatterns(parts: readonly string[], { separators = "" }: TableRule): string[][] {
  const [start = ""] = parts;
  const parents = start
    .split("")
    .flatMap((character, at) => (separators.includes(character) ? [[start.slice(0, at)]] : []));
  return parts.length > 1 ? [...parents, [start, ""]] : parents;
}
