import { isInstance } from "../errors/built-ins.js";
import { describeValue, stepFor } from "../errors/describe-value.js";
import type { Path } from "../errors/error.js";
import { located } from "../errors/messages.js";
import { requireShallow } from "./faults.js";
import { createFingerprints } from "./fingerprint.js";
import { meanTheSame } from "./loose.js";
import { bytesOf, classOf, type Form, formOf, partsOf, textOf } from "./parts.js";

/** One place where two values, or two types, differ. A side that has nothing there is left out. */
export interface Difference<Part = unknown> {
  readonly path: readonly (string | number)[];
  readonly left?: Part;
  readonly right?: Part;
  /** Such as `at tags[1]: "a" became "b"`. */
  readonly message: string;
}

export interface EqualOptions {
  /** Compares by meaning: `1` equals `"1"`, classes are ignored, and `null`, `undefined` and a missing key are alike. */
  readonly loose?: boolean | undefined;
}

export type Sides<Part> = Pick<Difference<Part>, "left" | "right">;

export function difference<Part>(path: Path, sides: Sides<Part>, describe: (part: Part) => string): Difference<Part> {
  const [left, right] = (["left", "right"] as const).map((side) => side in sides && describe(sides[side] as Part));
  const change = left === right ? `${left} became another` : `${left} became ${right}`;
  return {
    path,
    ...sides,
    message: located("", path, !left ? `${right} was added` : right ? change : `${left} was removed`),
  };
}

/** Every place where two values differ. A pair of objects that occurs twice is reported where it is first met. */
export function diff(left: unknown, right: unknown, options?: EqualOptions): Difference[] {
  const found: Difference[] = [];
  compare(
    left,
    right,
    [],
    comparison(options, (path, sides) => found.push(difference(path, sides, describeValue)) > 0),
  );
  return found;
}

/** Whether `diff` would find nothing. It stops at the first difference. */
export function equal(left: unknown, right: unknown, options?: EqualOptions): boolean {
  return compare(left, right, [], comparison(options, stop));
}

interface Comparison {
  readonly loose: boolean;
  /** Takes a difference, and says whether to go on. */
  readonly report: (path: Path, sides: Sides<unknown>) => boolean;
  /** The pairs already met, which count as equal from then on. That ends cycles. */
  readonly met: Map<unknown, Set<unknown>>;
  /** The pairs of `met` in the order of their meeting, so that a failed attempt at a match can remove those it added. */
  readonly log: [Set<unknown>, unknown][];
  /** A number that equal values share. In a loose comparison all share one, since unlike values may be equal. */
  readonly fingerprint: (value: unknown) => number;
}

const stop = (): boolean => false;

function comparison(options: EqualOptions | undefined, report: Comparison["report"]): Comparison {
  const loose = options?.loose === true;
  let hash: Comparison["fingerprint"] | undefined;
  const fingerprint = (value: unknown): number => {
    hash ??= createFingerprints();
    return loose ? 0 : hash(value);
  };
  return { loose, report, met: new Map(), log: [], fingerprint };
}

const containers: Partial<Record<Form, string>> = { array: "array", set: "set", map: "keyed", object: "keyed" };

/** Reports each difference between two values, and gives whether the comparison is to go on. */
function compare(left: unknown, right: unknown, path: Path, state: Comparison): boolean {
  if (left === right || Object.is(left, right)) return true;
  const [form, otherForm] = [formOf(left), formOf(right)];
  const sameClass = form === otherForm && form !== "scalar" && haveSameClass(left as object, right as object);
  const container = containers[form];
  if (!container || container !== containers[otherForm] || !(sameClass || state.loose)) {
    const same =
      form === otherForm &&
      (sameClass || (state.loose && isBytes(left) && isBytes(right))) &&
      sameContent(left, right, form);
    return same || (state.loose && meanTheSame(left, right)) || state.report(path, { left, right });
  }
  const partners = state.met.get(left) ?? new Set();
  if (partners.has(right)) return true;
  state.met.set(left, partners.add(right));
  state.log.push([partners, right]);
  requireShallow(path, left);
  if (form === "set") return compareSets(left as Set<unknown>, right as Set<unknown>, path, state);
  return compareParts(
    new Map(partsOf(left)),
    new Map(partsOf(right)),
    form,
    path,
    state,
    form === "map" || otherForm === "map",
  );
}

/** Each realm, such as a frame or a `vm` context, has classes of its own. Between realms, only their names can tell. */
function haveSameClass(left: object, right: object): boolean {
  const ours: object = Object.getPrototypeOf(left) ?? Object.prototype;
  const theirs: object = Object.getPrototypeOf(right) ?? Object.prototype;
  if (ours === theirs) return true;
  const name = classOf(ours)?.name;
  return !!name && name === classOf(theirs)?.name && rootOf(ours) !== rootOf(theirs);
}

/** The last link of a prototype chain, which is the `Object.prototype` of its realm. */
function rootOf(prototype: object): object {
  const next: object | null = Object.getPrototypeOf(prototype);
  return next ? rootOf(next) : prototype;
}

function isBytes(value: unknown): boolean {
  return isInstance(value, Uint8Array);
}

function sameContent(left: unknown, right: unknown, form: Form): boolean {
  if (form === "date") return Object.is((left as Date).getTime(), (right as Date).getTime());
  if (form !== "binary") return textOf(left) !== undefined && textOf(left) === textOf(right);
  const [a, b] = [bytesOf(left), bytesOf(right)];
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}

/** Pairs each of the left keys with a right one: itself if it is there, or else the first that `matches`. */
function pairUp(
  left: Pick<Set<unknown>, "has" | "keys">,
  right: Pick<Set<unknown>, "has" | "keys">,
  state: Comparison,
  matches?: (a: unknown, b: unknown, trial: Comparison) => boolean,
): { pairs: Map<unknown, unknown>; surplus: Set<unknown> } {
  const pairs = new Map<unknown, unknown>();
  const surplus = new Set([...right.keys()].filter((key) => !left.has(key)));
  const trial = { ...state, report: stop };
  const isMatched = (key: unknown): boolean => matches !== undefined && (state.loose || formOf(key) !== "scalar");
  // Each list is in reverse, so that taking its first candidate moves no other.
  const candidates = new Map<number, unknown[]>();
  for (const key of [...surplus].filter(isMatched).reverse()) {
    const hash = state.fingerprint(key);
    if (!candidates.get(hash)?.push(key)) candidates.set(hash, [key]);
  }
  for (const key of left.keys()) {
    if (right.has(key)) pairs.set(key, key);
    else if (isMatched(key)) {
      const alike = candidates.get(state.fingerprint(key)) ?? [];
      const at = alike.findLastIndex((candidate) => {
        const mark = state.log.length;
        if (matches?.(key, candidate, trial)) return true;
        for (const [partners, partner] of state.log.splice(mark)) partners.delete(partner);
        return false;
      });
      if (at < 0) continue;
      const [match] = alike.splice(at, 1);
      pairs.set(key, match);
      surplus.delete(match);
    }
  }
  return { pairs, surplus };
}

function compareSets(left: Set<unknown>, right: Set<unknown>, path: Path, state: Comparison): boolean {
  const { pairs, surplus } = pairUp(left, right, state, (a, b, trial) => compare(a, b, [...path, 0], trial));
  return (
    [...left].every((item, index) => pairs.has(item) || state.report([...path, index], { left: item })) &&
    [...right].every((item, index) => !surplus.has(item) || state.report([...path, index], { right: item }))
  );
}

function compareParts(
  left: Map<unknown, unknown>,
  right: Map<unknown, unknown>,
  form: Form,
  path: Path,
  state: Comparison,
  hasAnyKeys: boolean,
): boolean {
  // Several objects may be equal as keys, so their values take part in the match.
  const matches = (a: unknown, b: unknown, trial: Comparison): boolean => {
    const at = [...path, stepFor(a)];
    return compare(a, b, at, trial) && (formOf(a) === "scalar" || compare(left.get(a), right.get(b), at, trial));
  };
  const { pairs, surplus } = pairUp(left, right, state, hasAnyKeys ? matches : undefined);
  const isNothing = (item: unknown): boolean => state.loose && form !== "array" && item == null;
  for (const [key, item] of left) {
    const at = [...path, stepFor(key)];
    const goesOn = pairs.has(key)
      ? compare(item, right.get(pairs.get(key)), at, state)
      : isNothing(item) || state.report(at, { left: item });
    if (!goesOn) return false;
  }
  return [...surplus].every(
    (key) => isNothing(right.get(key)) || state.report([...path, stepFor(key)], { right: right.get(key) }),
  );
}
