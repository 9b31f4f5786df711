import { readDate } from "../parsers/date.js";
import { readDuration } from "../parsers/duration.js";
import type { Type } from "../types/type.js";
import { type Converter, refuse } from "./fault.js";
import { OUT_OF_RANGE, toDouble } from "./numbers.js";
import { readsAsZero, type Settings } from "./settings.js";

const START_OF_YEAR_1 = -62_135_596_800_000;
const START_OF_YEAR_10000 = 253_402_300_800_000;

/** Shorter digits could as well be a year or a compact date. */
const UNIX_TIME = /^\s*[+-]?\d{9,}(?:\.\d*)?\s*$/;

function toInstant(value: unknown, settings: Settings): number | string {
  if (readsAsZero(value, settings)) return 0;
  const parsed = typeof value === "string" && settings.parseDate?.(value);
  if (parsed) return Number.isNaN(+parsed) ? "" : +parsed;
  if (typeof value === "string" && !UNIX_TIME.test(value))
    return readDate(value, settings.zone, settings.mode === "loose");
  const number = toDouble(value);
  if (typeof number === "string") return number;
  const inSeconds = settings.epochUnit ? settings.epochUnit === "seconds" : Math.abs(number) <= 2e10;
  return Math.round(inSeconds ? number * 1000 : number);
}

export function dateConverter(type: Type, settings: Settings): Converter {
  return (value) => {
    if (value instanceof Date && !Number.isNaN(value.getTime())) return value;
    const instant = settings.mode === "strict" ? "" : toInstant(value, settings);
    if (typeof instant === "string") return refuse(type, value, instant);
    return instant >= START_OF_YEAR_1 && instant < START_OF_YEAR_10000
      ? new Date(instant)
      : refuse(type, value, "outside the years 1 to 9999");
  };
}

export function durationConverter(type: Type, settings: Settings): Converter {
  return (value) => {
    if (settings.mode === "strict" && typeof value !== "number") return refuse(type, value);
    let milliseconds = readsAsZero(value, settings) ? 0 : toDouble(value);
    if (milliseconds === "" && typeof value === "string") milliseconds = readDuration(value);
    if (typeof milliseconds === "string") return refuse(type, value, milliseconds);
    return Number.isFinite(milliseconds) ? milliseconds : refuse(type, value, OUT_OF_RANGE);
  };
}
