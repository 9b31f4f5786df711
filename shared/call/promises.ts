/** Goes on with a value at once, or with what it settles to where it is a promise. */
export function after(
  value: unknown,
  next: (value: unknown) => unknown,
  failed?: (error: unknown) => unknown,
): unknown {
  return typeof (value as Promise<unknown> | undefined)?.then === "function"
    ? Promise.resolve(value).then(next, failed)
    : next(value);
}
