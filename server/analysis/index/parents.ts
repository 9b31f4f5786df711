import type { TableRule } from "../sites/dialect.js";
import { NamePattern } from "./name-pattern.js";

/** The paths that registering a path brings into being, as patterns: `a/b:c` makes `a` and `a/b`. */
export function parentPatterns(path: NamePattern, { separators = "" }: TableRule): NamePattern[] {
  const [start = ""] = path.stretches;
  const parents = start
    .split("")
    .flatMap((character, at) => (separators.includes(character) ? [NamePattern.exactly(start.slice(0, at))] : []));
  return path.wholeName === undefined ? [...parents, new NamePattern([start, ""])] : parents;
}
