import { t } from "../convert/t.js";
import { isInstance } from "../errors/built-ins.js";
import { isPlainObject } from "../errors/describe-value.js";
import type { Type } from "../types/type.js";
import type { Word } from "./syntax.js";

const keywords: ReadonlyMap<string, unknown> = /* @__PURE__ */ new Map([
  ["true", true],
  ["false", false],
  ["null", null],
  ["undefined", undefined],
]);

/** What a word means where no type says: a keyword, a number as JavaScript writes it, or else text. */
export function guess({ text, quoted }: Word): unknown {
  if (quoted) return text;
  if (keywords.has(text)) return keywords.get(text);
  return String(Number(text)) === text ? Number(text) : text;
}

let byLabel: ReadonlyMap<string, Type> | undefined;

/** The type that a label stands for where no type says. */
export function labelledType(label: string): Type | undefined {
  const { number, bigint, date, bytes, unknown } = t;
  byLabel ??= new Map(
    [number, bigint, date, bytes, t.array(unknown), t.record(unknown), t.set(unknown), t.map(unknown, unknown)].map(
      (type) => [type.kind, type],
    ),
  );
  return byLabel.get(label);
}

/** The label for a value that is no keyword or string, if it has a text form. */
export function labelOf(value: unknown): string {
  if (Array.isArray(value)) return "array";
  if (isPlainObject(value)) return "record";
  if (isInstance(value, Date)) return "date";
  if (isInstance(value, Uint8Array)) return "bytes";
  if (isInstance(value, Set)) return "set";
  return isInstance(value, Map) ? "map" : typeof value;
}
