import { isInstance } from "../errors/built-ins.js";
import { fitsDouble, readNumeral } from "../parsers/numeral.js";
import { ranges } from "../types/ranges.js";
import type { BigintKind, IntegerKind, Type } from "../types/type.js";
import { numberAccelerator } from "./accelerator.js";
import { type Converter, refuse } from "./fault.js";
import { readsAsZero, type Settings } from "./settings.js";

export const OUT_OF_RANGE = "out of range";
const INEXACT = "a number cannot hold it exactly";

/** Gives the number that a zero, a boolean or a date stands for, and any other value as it is. */
function numeric(value: unknown, settings: Settings): unknown {
  if (typeof value === "boolean" || readsAsZero(value, settings)) return Number(value);
  if (!isInstance(value, Date) || Number.isNaN(value.getTime())) return value;
  return value.getTime() / (settings.epochUnit === "seconds" ? 1000 : 1);
}

/** A number, bigint or numeric text as a double; else the reason for refusing, which may be empty. */
export function toDouble(value: unknown, { radix }: Settings): number | string {
  if (typeof value === "number") return value;
  if (typeof value === "bigint") return fitsDouble(value) ? Number(value) : INEXACT;
  if (typeof value !== "string") return "";
  const plain = numberAccelerator.read(value);
  if (!Number.isNaN(plain)) return plain;
  const numeral = readNumeral(value, radix);
  if (typeof numeral === "string") return numeral;
  if (numeral.whole === undefined || !Number.isFinite(numeral.value)) return OUT_OF_RANGE;
  return numeral.hasFraction || numeral.hasExponent || fitsDouble(numeral.whole) ? numeral.value : INEXACT;
}

/** Like `toDouble`, but gives an integer, which it reads without passing through a double. */
function toWhole(value: unknown, { mode, radix }: Settings): bigint | string {
  const truncate = mode === "loose";
  if (typeof value === "bigint") return value;
  if (typeof value === "number") {
    return Number.isInteger(truncate ? Math.trunc(value) : value) ? BigInt(Math.trunc(value)) : "";
  }
  if (typeof value !== "string") return "";
  const numeral = readNumeral(value, radix);
  if (typeof numeral === "string") return numeral;
  return numeral.hasFraction && !truncate ? "" : (numeral.whole ?? OUT_OF_RANGE);
}

/** In JSON, numbers and bigints are one kind of value. */
function isReadable(value: unknown, { mode, isExact }: Settings): boolean {
  return !isExact || (mode === "json" && (typeof value === "number" || typeof value === "bigint"));
}

export function floatConverter(type: Type, settings: Settings): Converter {
  const strict = settings.mode === "strict";
  const single = type.kind === "float32";
  return (value) => {
    const double =
      typeof value === "number"
        ? value
        : isReadable(value, settings)
          ? toDouble(numeric(value, settings), settings)
          : "";
    if (typeof double === "string") return refuse(type, value, double);
    if (!single) return double;
    const rounded = Math.fround(double);
    if (Number.isFinite(rounded) !== Number.isFinite(double)) return refuse(type, value, OUT_OF_RANGE);
    return strict && !Object.is(rounded, double) ? refuse(type, value, "it would be rounded") : rounded;
  };
}

export function bigintConverter(type: Type, kind: IntegerKind | BigintKind, settings: Settings): Converter {
  const [min, max] = ranges[kind];
  return (value) => {
    const whole =
      typeof value === "bigint" || isReadable(value, settings)
        ? toWhole(numeric(value, settings), settings)
        : settings.mode === "strict"
          ? "it must be a bigint"
          : "";
    if (typeof whole === "string") return refuse(type, value, whole);
    return whole >= min && whole <= max ? whole : refuse(type, value, OUT_OF_RANGE);
  };
}

export function integerConverter(type: Type, kind: IntegerKind, settings: Settings): Converter {
  const [min, max] = ranges[kind] as readonly [number, number];
  const { isExact } = settings;
  const readsShortText = !isExact && settings.radix !== "decimal";
  const convertExactly = bigintConverter(type, kind, settings);
  return (value) => {
    // Text of up to 15 characters loses no fraction in a double. Only a zero may be blank text, or an underflow.
    const number =
      typeof value === "string" && readsShortText && value.length <= 15
        ? +value || (value === "0" ? 0 : NaN)
        : (value as number);
    if (Number.isInteger(number) && number >= min && number <= max) return number;
    if (isExact) return refuse(type, value);
    const whole = convertExactly(value);
    return typeof whole === "bigint" ? Number(whole) : whole;
  };
}
