import type { Type } from "../types/type.js";
import { requireShallowType } from "./faults.js";

/** Makes a reflexive relation between types safe for recursive ones, and keeps its answers. */
export function createRelation(decide: (a: Type, b: Type) => boolean): (a: Type, b: Type) => boolean {
  const answers = new Map<Type, Map<Type, boolean>>();
  const assumed: [Map<Type, boolean>, Type][] = [];
  let depth = 0;
  return (a, b) => {
    const row = answers.get(a) ?? new Map<Type, boolean>();
    const earlier = a === b || row.get(b);
    if (earlier !== undefined) return earlier;
    requireShallowType(depth, a);
    // A type that comes back to this pair finds that it holds. If it then does not, all that was built on that falls.
    answers.set(a, row.set(b, true));
    const mark = assumed.push([row, b]);
    depth++;
    const holds = decide(a, b);
    depth--;
    if (!holds) {
      for (const [each, key] of assumed.splice(mark - 1)) if (each.get(key)) each.delete(key);
      row.set(b, false);
    }
    return holds;
  };
}
