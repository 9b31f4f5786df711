import { isPlainObject } from "../errors/describe-value.js";
import { fitsDouble } from "./numeral.js";

/**
 * Reads JSON text that starts with `bracket`; anything else is `undefined`. An integer that a double would round is
 * read as text, or with `asBigint` as a bigint, so that it converts exactly or not at all.
 */
export function readJson(text: string, bracket: "[" | "{", asBigint?: boolean): unknown {
  if (text.trimStart()[0] !== bracket) return undefined;
  try {
    const value: unknown = JSON.parse(text);
    if (!/\d{16}/.test(text)) return value;
    const quoted: unknown = JSON.parse(quoteLongIntegers(text));
    return asBigint ? withBigints(quoted, value) : quoted;
  } catch {
    return undefined;
  }
}

/** Where one reading has text and the other a number, a long integer was written. It changes `quoted`. */
function withBigints(quoted: unknown, rounded: unknown): unknown {
  if (typeof quoted !== typeof rounded) return BigInt(quoted as string);
  if (typeof quoted === "object") {
    const parts = quoted as Record<string, unknown>;
    for (const key in parts) parts[key] = withBigints(parts[key], (rounded as typeof parts)[key]);
  }
  return quoted;
}

function quoteLongIntegers(json: string): string {
  let inString = false;
  return json.replace(/\\.|"|-?\d[\d.e+-]*/gi, (token) => {
    if (token === '"') inString = !inString;
    if (inString || !/^-?\d{16,}$/.test(token)) return token;
    return Number.isFinite(Number(token)) && fitsDouble(BigInt(token)) ? token : `"${token}"`;
  });
}

/** One text for all JSON values that are equal, whatever the order of their keys. */
export function canonicalJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson)}]`;
  if (!isPlainObject(value)) return typeof value === "bigint" ? `${value}` : JSON.stringify(value);
  return `{${Object.entries(value).map(canonicalJson).sort()}}`;
}
