import { hasKey } from "../convert/objects.js";
import { isInstance } from "../errors/built-ins.js";
import { describeValue } from "../errors/describe-value.js";
import { MAX_ARGUMENTS } from "../errors/limits.js";
import { unknownAmong } from "../errors/messages.js";
import type { WrittenOption } from "./reference.js";

/** A custom option of references: takes the list so far and the text after `=`, split at commas, and gives the next list. */
export type ReferenceOption = (values: unknown[], ...args: string[]) => readonly unknown[];

/** Why a reference gives no arguments. */
export interface ReferenceProblem {
  readonly message: string;
  /** The option's name, or the index, that does not exist. Without it, the option as a whole is at fault. */
  readonly unknown?: string;
  readonly suggestion?: string | undefined;
}

export const BUILT_IN_OPTIONS: readonly string[] = ["...", "index"];

/** What is wrong with an option that is not a custom one, whatever it is applied to. */
export function spellingProblem(
  { name, values }: WrittenOption,
  custom: Iterable<string>,
): ReferenceProblem | undefined {
  if (name === "...") return values.length ? { message: '"..." takes no values' } : undefined;
  if (name === "index")
    return values.length ? undefined : { message: '"index" needs a position or key, as in index=0' };
  if (!name) return { message: "an option is empty" };
  return { ...unknownAmong("option", name, [...BUILT_IN_OPTIONS, ...custom]), unknown: name };
}

export function isPosition(key: string): boolean {
  return /^(?:0|[1-9]\d*)$/.test(key);
}

export function missingIndex(key: string, known: Iterable<string>): ReferenceProblem {
  return { ...unknownAmong("index", key, isPosition(key) ? [] : known), unknown: key };
}

export function notSpreadable(got: string): ReferenceProblem {
  return { message: `"..." needs an iterable or an object, got ${got}` };
}

export function tooManyValues(): ReferenceProblem {
  return { message: `more than ${MAX_ARGUMENTS} values` };
}

function spread(value: unknown): Iterable<unknown> | undefined {
  if (isInstance(value, Map)) return value.values();
  if (typeof value === "string") return value;
  if (typeof value !== "object" || value === null) return undefined;
  return Symbol.iterator in value ? (value as Iterable<unknown>) : Object.values(value);
}

/** The value under a position or key as a list of one, or an empty list. */
function pick(value: unknown, key: string): unknown[] {
  if (typeof value !== "object" || value === null) return [];
  if (isInstance(value, Map)) {
    const found = value.has(key) || String(Number(key)) !== key ? key : Number(key);
    return value.has(found) ? [value.get(found)] : [];
  }
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const present = isList ? isPosition(key) && Number(key) < (value as unknown[]).length : hasKey(value, key);
  return present ? [(value as Record<string, unknown>)[key]] : [];
}

/** Adds to `results` what `...` or `index` makes of one value. */
export function applyBuiltIn(option: WrittenOption, value: unknown, results: unknown[]): ReferenceProblem | undefined {
  if (option.name === "...") {
    const items = spread(value);
    if (items === undefined) return notSpreadable(describeValue(value));
    for (const item of items) if (results.push(item) > MAX_ARGUMENTS) return tooManyValues();
  }
  const holder = isInstance(value, Set) ? [...value] : value;
  for (const key of option.values) {
    const picked = pick(holder, key);
    if (!picked.length) return missingIndex(key, typeof value === "object" && value ? Object.keys(value) : []);
    if (results.push(picked[0]) > MAX_ARGUMENTS) return tooManyValues();
  }
  return undefined;
}
