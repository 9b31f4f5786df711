import { DAY, HOUR, readAbbreviation, readOffset, type Zone } from "./zone.js";

/** No layout comes near this length, and refusing longer text bounds the work of the patterns. */
const MAX_LENGTH = 128;

export const AMBIGUOUS_DIGITS = "ambiguous: it may be a year, a date or Unix time";
const ADVICE = "write it as in 2024-01-31";

const MONTHS = "january february march april may june july august september october november december";
const WEEKDAY = "(?:(?:sun|mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?)(?:day)?,? )?";
const DAY_OF_MONTH = "(?<day>\\d\\d?)";
const MONTH = "(?<name>[a-z]{3,9})";
const YEAR = "(?<year>\\d{4})";
const TIME =
  "(?<hour>\\d\\d|\\d(?=:))(?::?(?<minute>\\d\\d)(?::?(?<second>\\d\\d))?)?(?:[.,](?<fraction>\\d+))?(?: ?(?<half>[ap])m)?";
const COLON = "(?=\\d\\d?:)";
const ZONE = "(?: ?(?:gmt|utc)?(?<offset>[+-][\\d:]+)(?: \\(.+\\)| [+-]\\d+)?)?(?: ?(?<zone>[a-z]{1,5}))?";

function createLayouts(): RegExp[] {
  const end = `(?:(?:t|,? ${COLON})${TIME}|(?=[ z]|$))${ZONE}`;
  return [
    // 2006-01-02T15:04:05Z, 20060102T150405Z, 2006-002, 2006-W01-1
    `${YEAR}-?(?:(?<ordinal>\\d{3})|(?<month>\\d\\d)-?${DAY_OF_MONTH}|w(?<week>\\d\\d)(?:-?(?<weekday>[1-7]))?)${end}`,
    // 2006-1-2, 2006/01/02
    `${YEAR}(?<separator>[-/.])(?<month>\\d\\d?)\\k<separator>${DAY_OF_MONTH}${end}`,
    // 2006-01
    `${YEAR}-(?<month>\\d\\d)`,
    // 02 Jan 2006 15:04 MST, 02-Jan-06 15:04:05 -0700
    `${DAY_OF_MONTH}[ -]${MONTH}[ -](?<year>\\d{4}|\\d\\d)${end}`,
    // Jan 2, 2006 15:04:05 GMT-0700
    `${MONTH} ${DAY_OF_MONTH},? ${YEAR}${end}`,
    // Jan 2 15:04:05 MST 2006, and with the day first
    `${MONTH} ${DAY_OF_MONTH} ${COLON}${TIME}${ZONE}(?: ${YEAR})?`,
    `${DAY_OF_MONTH} ${MONTH} ${COLON}${TIME}${ZONE}(?: ${YEAR})?`,
    // 01/02 03:04:05PM '06 -0700
    `(?<month>\\d\\d)/${DAY_OF_MONTH} ${COLON}${TIME} '(?<year>\\d\\d)${ZONE}`,
    // 3:04PM, 15:04:05
    `${COLON}${TIME}${ZONE}`,
  ].map((layout) => new RegExp(`^${WEEKDAY}${layout}$`));
}

const layouts: readonly RegExp[] = /* @__PURE__ */ createLayouts();

type Parts = Readonly<Record<string, string | undefined>>;

/** `Date.UTC` would read the years 0 to 99 as 1900 to 1999. */
function midnight(year: number, month: number, day: number): Date {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date;
}

/** The start of the day in milliseconds, or `NaN` where the calendar lacks it. */
function readDay({
  year: written = "1970",
  month = "1",
  name,
  day = "1",
  ordinal,
  week,
  weekday = "1",
}: Parts): number {
  const year = Number(written) + (written.length > 2 ? 0 : written < "69" ? 2000 : 1900);
  if (ordinal || week) {
    // A week belongs to the year that holds its Thursday, and the first week holds 4 January.
    const thursday = Number(week) * 7 + 1 - (midnight(year, 1, 4).getUTCDay() || 7);
    const date = midnight(year, 1, week ? thursday : Number(ordinal));
    return date.getUTCFullYear() === year ? date.getTime() + (week ? (Number(weekday) - 4) * DAY : 0) : NaN;
  }
  const number = name ? MONTHS.split(" ").findIndex((each) => each.startsWith(name)) + 1 : Number(month);
  const date = midnight(year, number, Number(day));
  return date.getUTCMonth() + 1 === number ? date.getTime() : NaN;
}

/** The milliseconds since midnight, or `NaN` where a clock never shows that time. */
function readTime({ hour = "0", minute, second, fraction = "0", half }: Parts): number {
  const [hours, minutes, seconds] = [Number(hour), Number(minute ?? 0), Number(second ?? 0)];
  const part = second ? Number(fraction.padEnd(3, "0").slice(0, 3)) : Number(`.${fraction}`) * (minute ? 60_000 : HOUR);
  // The tiny addition keeps an error of the multiplication from costing a whole millisecond.
  const time =
    (half ? (hours % 12) + (half === "p" ? 12 : 0) : hours) * HOUR +
    (minutes * 60 + seconds) * 1000 +
    Math.floor(part + 1e-6);
  return minutes > 59 || seconds > 59 || time > DAY || (half && hours > 12) ? NaN : time;
}

/**
 * Reads text that has been through `foldText`. Gives milliseconds since 1970, or else the reason for refusing.
 * With `partial`, a missing year is 1970 and a missing day is 1 January, so that no result depends on today's date.
 */
export function readDate(text: string, localZone: Zone, partial: boolean): number | string {
  if (text.length > MAX_LENGTH) return ADVICE;
  if (/^\d\d?([/.-])\d\d?\1\d\d/.test(text)) return "ambiguous: either the day or the month may come first";
  const ambiguous = /^[+-]?\d+\.?\d*$/.test(text) && AMBIGUOUS_DIGITS;
  if (ambiguous && text.length !== 8) return ambiguous;
  let parts: Parts | undefined;
  for (const layout of layouts) parts ??= layout.exec(text)?.groups;
  if (!parts) return ambiguous || ADVICE;
  if (!parts.year && !partial) return "it has no year";
  const wall = readDay(parts) + readTime(parts);
  if (Number.isNaN(wall)) return ambiguous || "no such day or time";
  if (!parts.offset && !parts.zone) return localZone(wall);
  const offset = parts.offset ? readOffset(parts.offset) : readAbbreviation(parts.zone ?? "");
  return Number.isNaN(offset) ? "unknown or ambiguous zone: give an offset such as +01:00" : wall - offset;
}
