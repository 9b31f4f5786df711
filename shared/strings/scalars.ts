import { compile } from "../convert/compile.js";
import { FAILED, refuse } from "../convert/fault.js";
import { type Settings, settingsFor } from "../convert/settings.js";
import { isInstance } from "../errors/built-ins.js";
import { readDuration } from "../parsers/duration.js";
import type { Type } from "../types/type.js";

/** The doubles that conversion never makes from text. */
const specialNumbers: ReadonlyMap<string, number> = /* @__PURE__ */ new Map([
  ["NaN", NaN],
  ["Infinity", Infinity],
  ["-Infinity", -Infinity],
  ["-0", -0],
]);

/** How `toISOString` writes the years that conversion refuses. */
const FAR_DATE = /^(?:[+-]\d{6}|0000)-\d\d-\d\dT[\d:.]{12}Z$/;

const durationUnits: readonly (readonly [string, number])[] = [
  ["h", 3_600_000],
  ["m", 60_000],
  ["s", 1000],
];

/** The value of a scalar type that text stands for, or `FAILED`. */
export function readScalar(text: string, type: Type, settings: Settings): unknown {
  if (type.kind === "bytes") return readBase64(text) ?? refuse(type, text, "not Base64");
  if (type.kind === "date" && FAR_DATE.test(text) && new Date(text).toJSON() === text) return new Date(text);
  const special = specialNumbers.get(text);
  if (special !== undefined && hasType(special, type)) return special;
  if (type.kind === "literal" && type.value == null && text === String(type.value)) return type.value;
  return compile(type, settings)(text);
}

/** Checks first what `atob` would throw for: a throw costs a hundred times more, and a union may try every item. */
function readBase64(text: string): Uint8Array | undefined {
  const padded = text.replace(/[\t\n\f\r ]+/g, "");
  const digits = padded.length % 4 ? padded : padded.replace(/==?$/, "");
  if (digits.length % 4 === 1 || /[^A-Za-z\d+/]/.test(digits)) return undefined;
  const binary = atob(digits);
  return new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
}

/** Whether conversion would leave a value as it is, in strict mode. */
function hasType(value: unknown, type: Type): boolean {
  return Object.is(compile(type, settingsFor({ mode: "strict" }))(value), value);
}

/** The text that {@link readScalar} reads as this value, or `FAILED`. */
export function writeScalar(value: unknown, type: Type): string | typeof FAILED {
  if (!hasType(value, type)) return refuse(type, value);
  if (isInstance(value, Date)) return value.toISOString();
  if (isInstance(value, Uint8Array)) return btoa(Array.from(value, (byte) => String.fromCharCode(byte)).join(""));
  if (typeof value === "number") {
    if (type.kind === "duration") return writeDuration(value);
    return writeNumber(value, type.kind === "float32");
  }
  const text = String(value);
  return typeof value === "bigint" && readScalar(text, type, settingsFor()) === FAILED ? FAILED : text;
}

function writeNumber(value: number, single: boolean): string {
  if (Object.is(value, -0)) return "-0";
  let shortest = value;
  for (let digits = 9; single && digits > 0; digits--) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) shortest = candidate;
  }
  // `String` pads a large integer with zeros, which makes it the text of another integer.
  return Math.abs(shortest) > Number.MAX_SAFE_INTEGER ? shortest.toExponential() : String(shortest);
}

function writeDuration(milliseconds: number): string {
  let text = milliseconds < 0 ? "-" : "";
  let left = Math.abs(milliseconds);
  for (const [unit, size] of durationUnits) {
    if (left >= size) text += `${Math.floor(left / size)}${unit}`;
    left %= size;
  }
  if (left || !milliseconds) text += left ? `${left}ms` : "0s";
  return Object.is(readDuration(text), milliseconds) ? text : writeNumber(milliseconds, false);
}
