export const HOUR = 3_600_000;
export const DAY = 86_400_000;

/** Turns a wall-clock time, counted as if it were UTC, into an instant. */
export type Zone = (wall: number) => number;

/** The milliseconds of an offset such as `+02`, `-0530` or `-04:56:02`; `NaN` for any other text. */
export function readOffset(text: string): number {
  const [, sign, hours, minutes = 0, seconds = 0] =
    /^([+-])([01]\d|2[0-3])(?::?([0-5]\d)(?::(\d\d))?)?$/.exec(text) ?? [];
  return (sign === "-" ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** The offset of UTC or of one of RFC 822's American zones. Other abbreviations mean different zones by country. */
export function readAbbreviation(name: string): number {
  if (/^(z|utc?|gmt)$/.test(name)) return 0;
  const [, region = "", season] = /^([ecmp])([sd])t$/.exec(name) ?? [];
  return season ? -HOUR * ("ecmp".indexOf(region) + (season === "s" ? 5 : 4)) : NaN;
}

/** The zone with this IANA name or fixed offset, if there is one. */
export function findZone(name: string): Zone | undefined {
  const fixed = name === "UTC" ? 0 : readOffset(name);
  if (!Number.isNaN(fixed)) return (wall) => wall - fixed;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  const offsetAt = (instant: number): number => readOffset(format.format(instant).split("GMT")[1] || "+00");
  // As in Temporal, a time that occurs twice is the earlier one, and one that a clock change skips moves forward.
  return (wall) => {
    const before = offsetAt(wall - DAY);
    const after = offsetAt(wall + DAY);
    return wall - (offsetAt(wall - before) !== before && offsetAt(wall - after) === after ? after : before);
  };
}
