/** A unit's milliseconds, as a factor and a power of ten. Shifting the point in the text keeps `1.1s` exact. */
const units: ReadonlyMap<string, readonly [number, number]> = /* @__PURE__ */ new Map([
  ["ns", [1, -6]],
  ["us", [1, -3]],
  ["\u00b5s", [1, -3]],
  ["\u03bcs", [1, -3]],
  ["ms", [1, 0]],
  ["s", [1, 3]],
  ["m", [6, 4]],
  ["h", [36, 5]],
  ["d", [864, 5]],
  ["w", [6048, 5]],
]);

const TERM = /(\d+(?:\.\d*)?|\.\d+) ?([a-z\u00b5\u03bc]+) ?/y;
const CLOCK = /^(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/;
const ISO = /^P(?=.)(?:[\d.,]+W)?(?:[\d.,]+D)?(?:T(?=.)(?:[\d.,]+H)?(?:[\d.,]+M)?(?:[\d.,]+S)?)?$/i;
const CALENDAR = /^P[^T]*[YM]|\d ?(?:y|mo)/i;

/** Milliseconds; else the reason for refusing, which is empty where the text is no duration at all. */
export function readDuration(written: string): number | string {
  const trimmed = written.trim();
  const unsigned = trimmed.replace(/^[+-]/, "");
  if (CALENDAR.test(unsigned)) return "months and years have no fixed length";
  const terms = ISO.test(unsigned)
    ? unsigned.toLowerCase().replace(/[pt]/g, "").replaceAll(",", ".")
    : unsigned.replace(CLOCK, "$1h$2m$3s");
  let total = 0;
  TERM.lastIndex = 0;
  do {
    const [, amount, name = ""] = TERM.exec(terms) ?? [];
    const unit = units.get(name);
    if (!unit) return "";
    total += Number(`${amount}e${unit[1]}`) * unit[0];
  } while (TERM.lastIndex < terms.length);
  return trimmed[0] === "-" ? 0 - total : total;
}
