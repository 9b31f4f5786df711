import { badValue, CallsightError, type Path } from "../errors/error.js";
import { MAX_DEPTH } from "../errors/limits.js";
import { located, unknownAmong } from "../errors/messages.js";
import type { Type } from "../types/type.js";

/** Says that the last key of `path` is no `what`. */
export function unknownKey(what: string, path: Path, known: Iterable<string>): CallsightError {
  const { message, suggestion } = unknownAmong(what, String(path.at(-1)), known);
  const details = { path, ...(suggestion === undefined ? {} : { suggestion }) };
  return new CallsightError("unknown-name", located("", path.slice(0, -1), message), details);
}

export function requireShallow(path: Path, value: unknown): void {
  if (path.length > MAX_DEPTH) throw badValue(path, `at most ${MAX_DEPTH} levels of nesting`, value);
}

/** A lazy type may make a new one each time, so that it neither ends nor comes back to itself. */
export function requireShallowType(depth: number, type: Type): void {
  if (depth >= MAX_DEPTH) throw badValue([], `a type of at most ${MAX_DEPTH} levels`, type.kind);
}

/** Runs `visit` with `value` among the ancestors, for work that has no answer where a value holds itself. */
export function inside<Result>(ancestors: Set<unknown>, value: unknown, path: Path, visit: () => Result): Result {
  requireShallow(path, value);
  if (ancestors.has(value)) throw badValue(path, "a value that does not hold itself", value, "a cycle");
  ancestors.add(value);
  const result = visit();
  ancestors.delete(value);
  return result;
}
