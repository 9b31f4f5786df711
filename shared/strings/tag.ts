import { compile } from "../convert/compile.js";
import { type Converter, conversionError, FAILED, latestFault, refuse } from "../convert/fault.js";
import { sameKeyReason } from "../convert/keyed.js";
import { objectConverter } from "../convert/objects.js";
import { settingsFor } from "../convert/settings.js";
import { badValue, CallsightError, invalidDefinition, invalidOption } from "../errors/error.js";
import { describeType } from "../types/describe.js";
import type { Infer } from "../types/infer.js";
import { alternativesOf, requireType, type Type, type TypeLike } from "../types/type.js";
import { notationFor, type TextOptions } from "./options.js";
import { scan, withinStack } from "./parse.js";
import { Reader } from "./reader.js";
import { requireText } from "./require-text.js";
import { Scanner } from "./scanner.js";

export interface ParseTagOptions extends TextOptions {
  /** The fields that the first parts fill, in order. An empty part leaves its field out. */
  readonly positional?: readonly string[] | undefined;
}

function partsOf(text: string, positional: readonly string[]): Map<string, string | boolean> {
  requireText(text);
  const scanner = new Scanner(text, { separator: ",", keySeparator: "=" });
  const parts = new Map<string, string | boolean>();
  let position = 0;
  scanner.sequence("", (stops) => {
    const field = positional[position++];
    const negated = scanner.take("!");
    const word = scanner.word([...stops, "="]);
    const assigned = scanner.take("=") ? scanner.word(stops).text : undefined;
    const bare = !negated && assigned === undefined;
    if (bare && !word.text && !word.quoted) return;
    const [key, value] = bare && field !== undefined ? [field, word.text] : [word.text, assigned ?? !negated];
    const fault = !key
      ? "a part has no name"
      : negated && assigned !== undefined
        ? "a negated flag takes no value"
        : "";
    if (fault || parts.has(key)) throw badValue(key ? [key] : [], "tag text", text, fault || sameKeyReason());
    parts.set(key, value);
  });
  parts.delete("__proto__");
  return parts;
}

/**
 * Reads tag text, in which commas separate `flag`, `!flag` and `key=value`. With an object type, each value is read as
 * `parse` reads it, and defaults are filled in.
 *
 * @throws {CallsightError} `argument-type`.
 * @example
 * parseTag("omitempty,!flag,count=9"); // { omitempty: true, flag: false, count: "9" }
 */
export function parseTag(text: string): Record<string, string | boolean>;
export function parseTag<Target extends TypeLike>(text: string, type: Target, options?: ParseTagOptions): Infer<Target>;
export function parseTag(text: string, type?: TypeLike, options: ParseTagOptions = {}): unknown {
  if (type === undefined) return Object.fromEntries(partsOf(text, []));
  const layers = alternativesOf(requireType(type));
  const object = layers.at(-1);
  if (object?.kind !== "object" || layers.some(({ kind }) => kind === "union")) {
    throw invalidDefinition("an object type", describeType(requireType(type)));
  }
  const { positional = [] } = options;
  if (!Array.isArray(positional) || !positional.every((key) => object.fields.has(key))) {
    throw invalidOption("positional", "an array of the type's fields", positional);
  }
  const notation = notationFor(options);
  const reader = new Reader(notation);
  const strict = settingsFor(notation.settings, { mode: "strict" });
  const readField =
    (field: Type): Converter =>
    (part) => {
      // A flag is a boolean and nothing else: `count` alone does not mean 1.
      if (typeof part !== "string") return compile(field, strict)(part);
      try {
        return withinStack(field, part, () => reader.read(scan(part, field, notation), field));
      } catch (error) {
        if (!(error instanceof CallsightError) || error.code !== "argument-type") throw error;
        return refuse(field, part, error.message);
      }
    };
  const parts = partsOf(text, positional);
  let value = objectConverter(object, notation.settings, readField)(parts);
  for (const layer of layers.reverse()) if (value !== FAILED) value = reader.validate(value, layer);
  if (value !== FAILED) return value;
  if (latestFault.received === parts) latestFault.received = text;
  throw conversionError();
}
