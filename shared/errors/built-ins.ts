/** The name that the language or the platform gives to a value's kind, such as `Map`, `Blob` or plain `Object`. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** Like `instanceof`, but also true for an instance from another realm, such as a frame or a `vm` context. */
export function isInstance<Instance>(
  value: unknown,
  builtIn: { readonly prototype: Instance } & (abstract new (...args: never) => unknown),
): value is Instance {
  return (
    typeof value === "object" && (value instanceof Object ? value instanceof builtIn : tagOf(value) === builtIn.name)
  );
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/** Says whether a value is a promise, and if so gives it up. A rejection that nobody handles would end the process. */
export function discardPromise(value: unknown): value is PromiseLike<unknown> {
  if (!isThenable(value)) return false;
  Promise.resolve(value).catch(() => {});
  return true;
}
