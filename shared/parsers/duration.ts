import { foldText } from "./typed-text.js";

/** A unit's milliseconds, as a factor and a power of ten. Shifting the point in the text keeps `1.1s` exact. */
const units: readonly (readonly [names: RegExp, factor: number, power: number])[] = [
  [/^(ns|nanoseconds?)$/, 1, -6],
  [/^([u\u00b5\u03bc]s|microseconds?)$/, 1, -3],
  [/^(ms|milliseconds?)$/, 1, 0],
  [/^(s|secs?|seconds?)$/, 1, 3],
  [/^(m|mins?|minutes?)$/, 6, 4],
  [/^(h|hrs?|hours?)$/, 36, 5],
  [/^(d|days?)$/, 864, 5],
  [/^(w|weeks?)$/, 6048, 5],
];

const TERM = /(\d+(?:\.\d*)?|\.\d+) ?([a-z\u00b5\u03bc]+) ?/y;
const CLOCK = /^(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/;
const ISO = /^p(?=.)(?:[\d.,]+w)?(?:[\d.,]+d)?(?:t(?=.)(?:[\d.,]+h)?(?:[\d.,]+m)?(?:[\d.,]+s)?)?$/;
const CALENDAR = /^p[^t]*[ym]|\d ?(?:y|mo)/;

/** Milliseconds; else the reason for refusing. */
export function readDuration(written: string): number | string {
  const trimmed = foldText(written);
  const unsigned = trimmed.replace(/^[+-]/, "");
  if (CALENDAR.test(unsigned)) return "months and years have no fixed length";
  if (written.includes("M") && !/[hst]|min/.test(unsigned)) return "ambiguous: it may be minutes or months";
  const terms = ISO.test(unsigned)
    ? unsigned.replace(/[pt]/g, "").replaceAll(",", ".")
    : unsigned.replace(CLOCK, "$1h$2m$3s");
  let total = 0;
  TERM.lastIndex = 0;
  do {
    const [, amount, name = ""] = TERM.exec(terms) ?? [];
    const unit = units.find(([names]) => names.test(name));
    if (!unit) return "write it as in 1h30m";
    total += Number(`${amount}e${unit[2]}`) * unit[1];
  } while (TERM.lastIndex < terms.length);
  return trimmed[0] === "-" ? 0 - total : total;
}
