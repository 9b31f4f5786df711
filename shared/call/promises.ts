import { isThenable } from "../errors/built-ins.js";

/** Goes on with a value at once, or with what it settles to where it is a promise. */
export function after(
  value: unknown,
  next: (value: unknown) => unknown,
  failed?: (error: unknown) => unknown,
): unknown {
  return isThenable(value) ? Promise.resolve(value).then(next, failed) : next(value);
}
