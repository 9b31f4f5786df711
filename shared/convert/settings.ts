import { invalidOption, requireChoice } from "../errors/error.js";
import { findZone, type Zone } from "../parsers/zone.js";
import type { Type, ValidatorFactories } from "../types/type.js";
import type { CustomConverter } from "./custom.js";
import type { Converter } from "./fault.js";

/** How values are converted. A callable's options override its registry's, key by key. */
export interface ConvertOptions {
  /**
   * - `"safe"`, the default, converts where the meaning is clear, and refuses a guess or a loss.
   * - `"strict"` accepts only a value that already has the type.
   * - `"json"` also accepts the JSON form that the type's JSON Schema describes, such as ISO text for a date.
   * - `"loose"` also truncates fractions, reads `null` and `""` as the type's zero, wraps a lone value in an array,
   *   and reads times that lack a date or a year, as in 1970.
   */
  readonly mode?: "safe" | "strict" | "json" | "loose" | undefined;
  /** The zone of date text that names none: an IANA name, or an offset such as `"+02:00"`. UTC by default. */
  readonly timeZone?: string | undefined;
  /**
   * The unit of Unix time. Without it, a number is read as seconds, or as milliseconds above 2e10 in size, and a date
   * becomes milliseconds.
   */
  readonly epochUnit?: "seconds" | "milliseconds" | undefined;
  /** `"decimal"` refuses number text that starts with `0x`, `0o` or `0b`. `"any"` by default. */
  readonly radix?: "any" | "decimal" | undefined;
  /** Splits text that is no JSON array into the elements of an array, set or tuple. The parts are not trimmed. */
  readonly separator?: string | ((text: string) => readonly string[]) | undefined;
  /** What becomes of a key that `t.object` has no field for. `"drop"` by default. */
  readonly unknownKeys?: "drop" | "keep" | "error" | undefined;
  /**
   * How keys are matched to fields: `"exact"` by default, `"ignore-case"`, or `"ignore-style"`, which also ignores
   * `_` and `-`, so that `user_name` matches `userName`.
   */
  readonly keys?: "exact" | "ignore-case" | "ignore-style" | undefined;
  /** `"absent"` reads `""` as a field or an argument that was left out, as a form means it. `"text"` by default. */
  readonly blank?: "text" | "absent" | undefined;
  /** Reads date text ahead of the built-in layouts, which get the text where this gives `undefined`. */
  readonly parseDate?: ((text: string) => Date | undefined) | undefined;
  /** Writes a date as text, in place of ISO 8601. */
  readonly formatDate?: ((date: Date) => string) | undefined;
  /** Made by `converter`, and asked in order. */
  readonly converters?: readonly CustomConverter[] | undefined;
  /** Your own validators by name, for `validator("name=a,b")` and `@validate`. Each makes one from its arguments. */
  readonly validators?: ValidatorFactories | undefined;
}

interface EngineOptions extends ConvertOptions {
  /** Containers go on after a fault, and gather all that there are. */
  readonly "~faults"?: "all";
}

/** Checked options. Equal options share one of these, and with it the converters compiled so far. */
export interface Settings extends EngineOptions {
  /** In the modes `strict` and `json`, no value stands for one of another type, as `"1"` or `true` does for 1. */
  readonly isExact: boolean;
  readonly zone: Zone;
  readonly compiled: WeakMap<Type, Converter>;
}

/** The values that each option allows. Where there are words instead, they name each `typeof` that is allowed. */
const choices: Readonly<Record<keyof EngineOptions, readonly string[] | string>> = {
  mode: ["safe", "strict", "json", "loose"],
  timeZone: "a string",
  epochUnit: ["seconds", "milliseconds"],
  radix: ["any", "decimal"],
  separator: "a non-empty string or a function",
  unknownKeys: ["drop", "keep", "error"],
  keys: ["exact", "ignore-case", "ignore-style"],
  blank: ["text", "absent"],
  parseDate: "a function",
  formatDate: "a function",
  converters: "an array of converter objects",
  validators: "an object",
  "~faults": ["all"],
};

/** Zones and separators may come from users, so the cache must not grow without end. */
const MAX_CACHED = 256;
const cache: Map<string, Settings> = /* @__PURE__ */ new Map();

const identities: WeakMap<object, number> = /* @__PURE__ */ new WeakMap();
let lastIdentity = 0;

/** The part of a cache key for one value. Text stands for itself, and a function or an object for its identity. */
function identityOf(value: string | object): string | number | undefined {
  if (typeof value === "string") return `${value.length}:${value}`;
  if (!identities.has(value)) identities.set(value, ++lastIdentity);
  return identities.get(value);
}

function areConverters(value: unknown): boolean {
  return (value as CustomConverter[]).every?.((each) => each?.["~chain"]);
}

/** Checks options, and gives the settings that equal ones share. `overrides` win over `base`, key by key. */
export function settingsFor(base?: EngineOptions, overrides?: EngineOptions): Settings {
  const options: Record<string, unknown> = {};
  let key = "";
  if (base || overrides) {
    for (const name of Object.keys(choices) as (keyof EngineOptions)[]) {
      const value = overrides?.[name] ?? base?.[name];
      if (value === undefined) continue;
      const allowed = choices[name];
      if (typeof allowed !== "string") requireChoice(name, value, allowed);
      else if (!value || !allowed.includes(typeof value) || (name === "converters" && !areConverters(value))) {
        throw invalidOption(name, allowed, value);
      }
      // The caller may change its list later, while these settings stay in the cache.
      options[name] = Array.isArray(value) ? [...value] : value;
      key += name + [value].flat().map(identityOf);
    }
  }
  let settings = cache.get(key);
  if (!settings) {
    const zone = findZone((options.timeZone as string) ?? "UTC");
    if (!zone) throw invalidOption("timeZone", "an IANA name or an offset", options.timeZone);
    if (cache.size >= MAX_CACHED) cache.clear();
    settings = {
      ...options,
      zone,
      isExact: options.mode === "strict" || options.mode === "json",
      compiled: new WeakMap(),
    };
    cache.set(key, settings);
  }
  return settings;
}

/** Whether a value stands for the zero of any type. */
export function readsAsZero(value: unknown, { mode }: Settings): boolean {
  return mode === "loose" && (value === null || value === "");
}

/** Whether the value of a field or an argument stands for none. */
export function readsAsAbsent(value: unknown, settings: Settings): boolean {
  return value === "" && settings.blank === "absent";
}
