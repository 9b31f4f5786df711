import { refuseForError } from "../convert/fault.js";
import { type ConvertOptions, type Settings, settingsFor } from "../convert/settings.js";
import { invalidDefinition, invalidOption, requireChoice } from "../errors/error.js";
import type { Infer } from "../types/infer.js";
import { type Class, isType, requireClassOrType, type Type } from "../types/type.js";
import type { Separators } from "./syntax.js";

/** Two functions that undo each other. Either may throw to refuse. */
export interface TextPair<Value> {
  parse(text: string): Value;
  stringify(value: Value): string;
}

export interface TextFormat extends TextPair<unknown> {
  readonly target: Type | Class;
}

export interface TextOptions extends Pick<ConvertOptions, "timeZone" | "keys" | "validators"> {
  /** What `parse` does with a key that `t.object` has no field for. `"error"` by default. */
  readonly unknownKeys?: "drop" | "error" | undefined;
  /** The character between elements, and between entries. `";"` by default. */
  readonly separator?: string | undefined;
  /** The character between a key and its value. `":"` by default. */
  readonly keySeparator?: string | undefined;
  /** Custom pairs, made with {@link textFormat}. The first for a type wins. */
  readonly formats?: readonly TextFormat[] | undefined;
}

/** Checked options. */
export interface Notation extends Separators {
  readonly settings: Settings;
  pairFor(type: Type): TextPair<unknown> | undefined;
}

/** Says how to write and read one type, or the instances of one class, wherever it occurs. */
export function textFormat<Target extends Type>(target: Target, pair: TextPair<Infer<Target>>): TextFormat;
export function textFormat<Instance>(target: Class<Instance>, pair: TextPair<Instance>): TextFormat;
export function textFormat(target: Type | Class, pair: TextPair<unknown>): TextFormat {
  requireClassOrType(target);
  if (typeof pair?.parse !== "function" || typeof pair.stringify !== "function") {
    throw invalidDefinition("an object with the functions parse and stringify", pair);
  }
  return { target, parse: (text) => pair.parse(text), stringify: (value) => pair.stringify(value) };
}

/** The pair of a class that has a static `parse` and a `toString` of its own. */
function ownPair(of: Class): TextPair<unknown> | undefined {
  const { parse } = of as { parse?: unknown };
  if (typeof parse !== "function" || of.prototype.toString === Object.prototype.toString) return undefined;
  return { parse: (text) => parse.call(of, text), stringify: (value) => (value as object).toString() };
}

/** Types of one name are one, as they are to converters: the build step writes a type anew at each place. */
function identityOf(target: Type | Class): unknown {
  return (isType(target) && target.kind === "annotated" && target.annotations.name) || target;
}

export function notationFor(options: TextOptions = {}): Notation {
  const { separator = ";", keySeparator = ":", formats = [], timeZone, keys, validators } = options;
  const { unknownKeys = "error" } = options;
  requireChoice("unknownKeys", unknownKeys, ["drop", "error"]);
  for (const [name, value] of Object.entries({ separator, keySeparator })) {
    if (typeof value !== "string" || !/^[^\p{L}\p{N}\p{Cs}"\\()[\]{}]$/u.test(value)) {
      throw invalidOption(name, "one character that is no letter, digit, bracket, quote or backslash", value);
    }
  }
  if (separator === keySeparator) throw invalidDefinition("a keySeparator that is not the separator", keySeparator);
  if (!Array.isArray(formats) || !formats.every((format) => format?.target)) {
    throw invalidOption("formats", "an array of what textFormat makes", formats);
  }
  const pairs = new Map(formats.map((format) => [identityOf(format.target), format] as const).reverse());
  return {
    separator,
    keySeparator,
    settings: settingsFor({ timeZone, keys, unknownKeys, validators }),
    pairFor: (type) =>
      pairs.get(identityOf(type)) ??
      ("class" in type ? pairs.get(type.class) : undefined) ??
      (type.kind === "instance" ? ownPair(type.class) : undefined),
  };
}

/** Runs a user's function. What it throws becomes a refusal, so that a union can go on to its next member. */
export function attempt(type: Type, input: unknown, run: () => unknown): unknown {
  try {
    return run();
  } catch (error) {
    return refuseForError(type, input, error);
  }
}
