import { isInstance } from "../errors/built-ins.js";
import { AMBIGUOUS_DIGITS, readDate } from "../parsers/date.js";
import { readDuration } from "../parsers/duration.js";
import { NOT_A_NUMERAL } from "../parsers/numeral.js";
import { foldText } from "../parsers/typed-text.js";
import type { Type } from "../types/type.js";
import { type Converter, refuse } from "./fault.js";
import { OUT_OF_RANGE, toDouble } from "./numbers.js";
import { readsAsZero, type Settings } from "./settings.js";

const START_OF_YEAR_1 = -62_135_596_800_000;
const START_OF_YEAR_10000 = 253_402_300_800_000;

/** Shorter digits could as well be a year or a compact date. */
const UNIX_TIME = /^[+-]?\d{9,}(?:\.\d*)?$/;

/** JSON Schema's `date-time`. */
const DATE_TIME = /^\d{4}-\d\d-\d\d[t ](?!24)\d\d:\d\d:\d\d(\.\d+)?(z|[+-]\d\d(:?\d\d)?)$/i;

function toInstant(value: unknown, settings: Settings): number | string {
  if (settings.isExact && !(typeof value === "string" && DATE_TIME.test(value)))
    return "write it as in 2024-01-31T12:00:00Z";
  if (readsAsZero(value, settings)) return 0;
  if (typeof value !== "string") return fromUnixTime(value, settings);
  const parsed = settings.parseDate?.(value);
  if (parsed) return Number.isNaN(+parsed) ? "" : +parsed;
  const text = foldText(value);
  if (!UNIX_TIME.test(text)) return readDate(text, settings.zone, settings.mode === "loose");
  const spelled =
    !settings.epochUnit && /^\d{12}(\d\d)?$/.test(text) && readDate(text.replace(/.{8}/, "$&t"), settings.zone, false);
  // In a far century, the digits are as likely to be Unix time that spells a date by chance.
  if (typeof spelled === "number") return /^(19|20)/.test(text) ? spelled : AMBIGUOUS_DIGITS;
  // A double would round a longer fraction, perhaps up to the next millisecond.
  return fromUnixTime(text.replace(/(\.\d{5})\d+/, "$1"), settings);
}

function fromUnixTime(value: unknown, settings: Settings): number | string {
  const number = toDouble(value, settings);
  if (typeof number === "string") return number;
  const inSeconds = settings.epochUnit ? settings.epochUnit === "seconds" : Math.abs(number) <= 2e10;
  const scale = inSeconds ? 1000 : 1;
  // Flooring the product would lose a millisecond of 1.001 seconds, which multiply to 1000.999….
  const nearest = Math.round(number * scale);
  return nearest / scale > number ? nearest - 1 : nearest;
}

export function dateConverter(type: Type, settings: Settings): Converter {
  return (value) => {
    if (isInstance(value, Date) && !Number.isNaN(value.getTime())) return value;
    const instant = settings.mode === "strict" ? "" : toInstant(value, settings);
    if (typeof instant === "string") return refuse(type, value, instant);
    return instant >= START_OF_YEAR_1 && instant < START_OF_YEAR_10000
      ? new Date(instant)
      : refuse(type, value, "outside the years 1 to 9999");
  };
}

export function durationConverter(type: Type, settings: Settings): Converter {
  return (value) => {
    if (settings.isExact && typeof value !== "number") return refuse(type, value);
    let milliseconds = readsAsZero(value, settings) ? 0 : toDouble(value, settings);
    if (typeof value === "string" && (milliseconds === "" || milliseconds === NOT_A_NUMERAL))
      milliseconds = readDuration(value);
    if (typeof milliseconds === "string") return refuse(type, value, milliseconds);
    return Number.isFinite(milliseconds) ? milliseconds : refuse(type, value, OUT_OF_RANGE);
  };
}
