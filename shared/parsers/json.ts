import { fitsDouble } from "./numeral.js";

/**
 * Reads JSON text that starts with `bracket`; anything else is `undefined`. An integer that a double would round is
 * read as text, so that it converts exactly or not at all.
 */
export function readJson(text: string, bracket: "[" | "{"): unknown {
  if (text.trimStart()[0] !== bracket) return undefined;
  try {
    const value: unknown = JSON.parse(text);
    return /\d{16}/.test(text) ? JSON.parse(quoteLongIntegers(text)) : value;
  } catch {
    return undefined;
  }
}

function quoteLongIntegers(json: string): string {
  let inString = false;
  return json.replace(/\\.|"|-?\d[\d.e+-]*/gi, (token) => {
    if (token === '"') inString = !inString;
    if (inString || !/^-?\d{16,}$/.test(token)) return token;
    return Number.isFinite(Number(token)) && fitsDouble(BigInt(token)) ? token : `"${token}"`;
  });
}
