import { takeSteps, writeKey } from "../convert/writes.js";
import { isInstance } from "../errors/built-ins.js";
import { badValue, type Path } from "../errors/error.js";
import { formOf, type Key } from "./parts.js";
import { indexOf } from "./path.js";

export interface Write {
  readonly holder: unknown;
  readonly key: unknown;
  readonly value: unknown;
  /** Ends in the key. */
  readonly path: Path;
}

/** Makes all the writes, or none. What a setter throws is passed on as it is. */
export function commit(writes: readonly Write[]): void {
  takeSteps(
    writes.map(({ holder, key, value, path }) => (onUndo) => {
      if (!isInstance(holder, Map)) requireWritable(holder, key as Key, path);
      writeKey(holder, key, value, path)(onUndo);
    }),
  );
}

function requireWritable(holder: unknown, key: Key, path: Path): asserts holder is object {
  if (Array.isArray(holder) || isInstance(holder, Uint8Array)) {
    const last = Array.isArray(holder) ? holder.length : holder.length - 1;
    if ((indexOf(key) ?? Infinity) > last) throw badValue(path, `an index up to ${last}`, key);
  } else if (formOf(holder) !== "object" && formOf(holder) !== "builtin") {
    throw badValue(path.slice(0, -1), "an object, an array or a map", holder);
  } else if (key === "__proto__") {
    throw badValue(path, "a key that can be written", key, "it would replace the prototype");
  }
}
