import { hasKey } from "../convert/objects.js";
import { describeValue } from "../errors/describe-value.js";
import { MAX_ARGUMENTS } from "../errors/limits.js";
import { unknownMessage } from "../errors/messages.js";
import { nearest } from "../errors/nearest.js";
import type { Span, WrittenOption } from "./reference.js";

/** A custom option of references: takes the list so far and the text after `=`, split at commas, and gives the next list. */
export type ReferenceOption = (values: unknown[], ...args: string[]) => readonly unknown[];

/** Why a reference gives no arguments, and where in its text. */
export interface ReferenceProblem {
  readonly code: "unknown-argument" | "invalid-option";
  readonly message: string;
  readonly start: number;
  readonly end: number;
  readonly suggestion?: string;
}

export const BUILT_IN_OPTIONS: readonly string[] = ["...", "index"];

export function invalidOption({ start, end }: Span, message: string, suggestion?: string): ReferenceProblem {
  return { code: "invalid-option", message, start, end, ...(suggestion === undefined ? {} : { suggestion }) };
}

export function unknownArgument(name: Span, known: Iterable<string>): ReferenceProblem {
  const suggestion = nearest(name.text, known);
  const message = unknownMessage("argument", name.text, suggestion);
  return { ...invalidOption(name, message, suggestion), code: "unknown-argument" };
}

/** What is wrong with an option that is not a custom one, whatever it is applied to. */
export function spellingProblem(option: WrittenOption, custom: Iterable<string>): ReferenceProblem | undefined {
  const { name, values } = option;
  if (name.text === "...") return values.length ? invalidOption(option, '"..." takes no values') : undefined;
  if (name.text === "index") {
    return values.length ? undefined : invalidOption(option, '"index" needs a position or key, as in index=0');
  }
  if (!name.text) return invalidOption(option, "an option is empty");
  const suggestion = nearest(name.text, [...BUILT_IN_OPTIONS, ...custom]);
  return invalidOption(name, unknownMessage("option", name.text, suggestion), suggestion);
}

export function isPosition(key: string): boolean {
  return /^(?:0|[1-9]\d*)$/.test(key);
}

export function missingIndex(key: Span, known: Iterable<string>): ReferenceProblem {
  const suggestion = isPosition(key.text) ? undefined : nearest(key.text, known);
  return invalidOption(key, unknownMessage("index", key.text, suggestion), suggestion);
}

export function notSpreadable(option: WrittenOption, got: string): ReferenceProblem {
  return invalidOption(option, `"..." needs an iterable or an object, got ${got}`);
}

export function tooManyValues(option: WrittenOption): ReferenceProblem {
  return invalidOption(option, `more than ${MAX_ARGUMENTS} values`);
}

function spread(value: unknown): Iterable<unknown> | undefined {
  if (value instanceof Map) return value.values();
  if (typeof value === "string") return value;
  if (typeof value !== "object" || value === null) return undefined;
  return Symbol.iterator in value ? (value as Iterable<unknown>) : Object.values(value);
}

/** The value under a position or key as a list of one, or an empty list. */
function pick(value: unknown, key: string): unknown[] {
  if (typeof value !== "object" || value === null) return [];
  if (value instanceof Map) {
    const found = value.has(key) || String(Number(key)) !== key ? key : Number(key);
    return value.has(found) ? [value.get(found)] : [];
  }
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const present = isList ? isPosition(key) && Number(key) < (value as unknown[]).length : hasKey(value, key);
  return present ? [(value as Record<string, unknown>)[key]] : [];
}

/** Adds to `results` what `...` or `index` makes of one value. */
export function applyBuiltIn(option: WrittenOption, value: unknown, results: unknown[]): ReferenceProblem | undefined {
  if (option.name.text === "...") {
    const items = spread(value);
    if (items === undefined) return notSpreadable(option, describeValue(value));
    for (const item of items) if (results.push(item) > MAX_ARGUMENTS) return tooManyValues(option);
  }
  const holder = value instanceof Set ? [...value] : value;
  for (const key of option.values) {
    const picked = pick(holder, key.text);
    if (!picked.length) return missingIndex(key, typeof value === "object" && value ? Object.keys(value) : []);
    if (results.push(picked[0]) > MAX_ARGUMENTS) return tooManyValues(option);
  }
  return undefined;
}
