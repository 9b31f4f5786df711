import { convertAt } from "../convert/convert-at.js";
import { type ConvertOptions, settingsFor } from "../convert/settings.js";
import { t } from "../convert/t.js";
import { isInstance } from "../errors/built-ins.js";
import { badValue, type Path } from "../errors/error.js";
import type { Infer } from "../types/infer.js";
import { requireType, type Type, type TypeLike } from "../types/type.js";
import { requireShallow, unknownKey } from "./faults.js";
import { isShared, type Key, keyInMap, namesIn, partAt } from "./parts.js";
import { parsePath } from "./path.js";
import { memberFor, partType, presentMembersOf } from "./structure.js";
import { commit, type Write } from "./writes.js";
import { zeroOf } from "./zero.js";

/** Text such as `a.b[0]["c.d"]`, or the keys themselves. */
export type PathLike = string | readonly (string | number)[];

export interface GetPathOptions<Target extends TypeLike = TypeLike> extends ConvertOptions {
  /** Converts what is found to this type. */
  readonly as?: Target | undefined;
  /** The result where the path leads nowhere, which is an error otherwise. It may be `undefined`. */
  readonly fallback?: unknown;
}

export interface SetPathOptions extends ConvertOptions {
  /** The type of the whole value. The new value is converted to the part of it that the path leads to. */
  readonly type?: TypeLike | undefined;
  /** Makes the objects and arrays that are missing on the way. */
  readonly create?: boolean | undefined;
}

export function keysOf(path: PathLike): Path {
  if (typeof path === "string") {
    const { segments, problem } = parsePath(path);
    if (problem) throw badValue([], "a path", path, problem.message);
    return segments.map(({ key }) => key);
  }
  if (Array.isArray(path) && path.every((key) => typeof key === "string" || typeof key === "number")) return path;
  throw badValue([], "a path, as text or as an array of keys", path);
}

/** The furthest value that a path reaches, and the number of keys that lead there. */
function follow(root: unknown, keys: Path): { value: unknown; depth: number } {
  let value = root;
  for (const [depth, key] of keys.entries()) {
    const part = partAt(value, key);
    if (!part) return { value, depth };
    value = part.value;
  }
  return { value, depth: keys.length };
}

/** Whether a path leads to something, be it `undefined`. */
export function hasPath(value: unknown, path: PathLike): boolean {
  const keys = keysOf(path);
  return follow(value, keys).depth === keys.length;
}

/**
 * The part of a value that a path leads to, through objects, arrays, maps, sets and text.
 *
 * @throws {CallsightError} `unknown-name` where it leads nowhere and there is no `fallback`.
 * @example
 * getPath({ ports: ["80"] }, "ports[0]", { as: t.uint16 }); // 80
 */
export function getPath<Target extends TypeLike = Type, Fallback = never>(
  value: unknown,
  path: PathLike,
  options?: GetPathOptions<Target> & { readonly fallback?: Fallback },
): Infer<Target> | Fallback;
export function getPath(value: unknown, path: PathLike, options?: GetPathOptions): unknown {
  const keys = keysOf(path);
  const { value: found, depth } = follow(value, keys);
  if (depth === keys.length) return options?.as ? convertAt(keys, found, options.as, settingsFor(options)) : found;
  if (options && "fallback" in options) return options.fallback;
  throw unknownKey("key", keys.slice(0, depth + 1), namesIn(found));
}

/**
 * Writes at a path, in place, and returns the value that it was given. After an error, that value is unchanged.
 *
 * @example
 * setPath(server, "ports[0]", "80", { type: serverType }); // writes the number 80
 */
export function setPath<Value>(value: Value, path: PathLike, newValue: unknown, options: SetPathOptions = {}): Value {
  const keys = keysOf(path);
  if (!keys.length) throw badValue([], "a path with at least one key", path);
  const writes: Write[] = [];
  const at: Key[] = [];
  let holder: unknown = value;
  let type: Type = requireType(options.type ?? t.unknown);
  for (const step of keys) {
    at.push(step);
    const member = isInstance(holder, Uint8Array)
      ? t.bytes
      : (memberFor(type, holder) ?? requireOpen(type, holder, at));
    const part = partType(member, step);
    if (!part) throw unknownKey("key", at, member.kind === "object" ? member.fields.keys() : []);
    type = part;
    const key = keyIn(holder, step, member, at, options);
    if (at.length === keys.length) {
      writes.push({ holder, key, value: convertAt(at, newValue, type, settingsFor(options)), path: at });
      break;
    }
    const found = isInstance(holder, Map) && holder.has(key) ? { value: holder.get(key) } : partAt(holder, step);
    if (isShared(holder, step)) throw badValue(at, "a value of the object's own", found?.value, "it is inherited");
    if (!found && !options.create) throw unknownKey("key", at, namesIn(holder));
    const next: unknown = found?.value ?? (options.create ? containerFor(type, keys[at.length]) : found?.value);
    if (next !== found?.value) {
      requireShallow(at, next);
      writes.push({ holder, key, value: next, path: [...at] });
    }
    holder = next;
  }
  // From the inside out, so that a setter gets a container that is already complete.
  commit(writes.reverse());
  return value;
}

/** A value that no member of its type describes has no known type for its parts, unless the type allows anything. */
function requireOpen(type: Type, holder: unknown, at: Path): Type {
  const kinds = presentMembersOf(type).map(({ kind }) => kind);
  if (kinds.includes("unknown")) return t.unknown;
  const reason = kinds.includes("schema") ? "a foreign schema checks only a whole value" : undefined;
  throw badValue(at.slice(0, -1), "a container of the given type", holder, reason);
}

function keyIn(holder: unknown, step: Key, member: Type, at: Path, options: ConvertOptions): unknown {
  if (!isInstance(holder, Map)) return step;
  const key = keyInMap(holder, step);
  return member.kind === "map" ? convertAt(at, key, member.key, settingsFor(options)) : key;
}

function containerFor(type: Type, nextKey: Key | undefined): unknown {
  const [member] = presentMembersOf(type);
  if (member && member.kind !== "unknown") return zeroOf(member);
  return typeof nextKey === "number" ? [] : {};
}
