import { invalidDefinition } from "../errors/error.js";
import { findZone, type Zone } from "../text/zone.js";
import type { Type } from "../types/type.js";
import type { Converter } from "./fault.js";

/** How values are converted. A callable's options override its registry's, key by key. */
export interface ConvertOptions {
  /**
   * - `"safe"`, the default, converts where the meaning is clear, and refuses a guess or a loss.
   * - `"strict"` accepts only a value that already has the type.
   * - `"loose"` also truncates fractions, reads `null` and `""` as the type's zero, wraps a lone value in an array,
   *   and reads times that lack a date or a year, as in 1970.
   */
  readonly mode?: "safe" | "strict" | "loose" | undefined;
  /** The zone of date text that names none: an IANA name, or an offset such as `"+02:00"`. UTC by default. */
  readonly timeZone?: string | undefined;
  /**
   * The unit of Unix time. Without it, a number is read as seconds, or as milliseconds above 2e10 in size, and a date
   * becomes milliseconds.
   */
  readonly epochUnit?: "seconds" | "milliseconds" | undefined;
  /** Splits text that is no JSON array into the elements of an array, set or tuple. The parts are not trimmed. */
  readonly separator?: string | undefined;
  /** What becomes of a key that `t.object` has no field for. `"drop"` by default. */
  readonly unknownKeys?: "drop" | "keep" | "error" | undefined;
  /**
   * How keys are matched to fields: `"exact"` by default, `"ignore-case"`, or `"ignore-style"`, which also ignores
   * `_` and `-`, so that `user_name` matches `userName`.
   */
  readonly keys?: "exact" | "ignore-case" | "ignore-style" | undefined;
}

/** Checked options. Equal options share one of these, and with it the converters compiled so far. */
export interface Settings extends ConvertOptions {
  readonly zone: Zone;
  readonly converters: WeakMap<Type, Converter>;
}

/** The values that each option allows; for free text, none is listed. */
const choices: Readonly<Record<keyof ConvertOptions, readonly string[]>> = {
  mode: ["safe", "strict", "loose"],
  timeZone: [],
  epochUnit: ["seconds", "milliseconds"],
  separator: [],
  unknownKeys: ["drop", "keep", "error"],
  keys: ["exact", "ignore-case", "ignore-style"],
};

/** Zones and separators may come from users, so the cache must not grow without end. */
const MAX_CACHED = 256;
const cache: Map<string, Settings> = /* @__PURE__ */ new Map();

export function settingsFor(base?: ConvertOptions, overrides?: ConvertOptions): Settings {
  const options: Record<string, string> = {};
  let key = "";
  if (base || overrides) {
    for (const name of Object.keys(choices) as (keyof ConvertOptions)[]) {
      const value = overrides?.[name] ?? base?.[name];
      if (value === undefined) continue;
      const allowed = choices[name];
      if (allowed.length ? !allowed.includes(value) : typeof value !== "string" || !value) {
        throw invalidDefinition(`${allowed.join(" or ") || "some text"} as ${name}`, value);
      }
      options[name] = value;
      key += `${name}${value.length}:${value}`;
    }
  }
  let settings = cache.get(key);
  if (!settings) {
    const zone = findZone(options.timeZone ?? "UTC");
    if (!zone) throw invalidDefinition("an IANA name or an offset as timeZone", options.timeZone);
    if (cache.size >= MAX_CACHED) cache.clear();
    settings = { ...options, zone, converters: new WeakMap() };
    cache.set(key, settings);
  }
  return settings;
}

/** Whether a value stands for the zero of any type. */
export function readsAsZero(value: unknown, { mode }: Settings): boolean {
  return mode === "loose" && (value === null || value === "");
}
