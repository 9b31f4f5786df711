import { requireFunction } from "../errors/error.js";
import { isTarget } from "../types/annotations.js";
import { type Class, requireClassOrType, type Type } from "../types/type.js";
import { compile } from "./compile.js";
import { type Converter, FAILED, refuseForError } from "./fault.js";
import { type Settings, settingsFor } from "./settings.js";

/** One link of the option `converters`. Made by `converter`. */
export interface CustomConverter {
  /** Absent where it applies to every type. */
  readonly target: Type | Class | undefined;
  readonly "~run": (value: unknown, type: Type) => unknown;
  /** Custom converters bring the code that chains them, so that a bundle without them carries none of it. */
  readonly "~chain": (type: Type, settings: Settings, builtIn: Converter) => Converter;
}

/**
 * Converts values to a type, or to a class, ahead of the built-in rules. `fn` gives the result, or `undefined` to pass
 * the value on, or throws to refuse it. It is not asked in strict mode, nor about a value that already has the type.
 *
 * @example
 * convert("ff", t.int, { converters: [converter(t.int, (text) => Number.parseInt(String(text), 16))] }); // 255
 */
export function converter<Value>(
  target: Type<Value> | Class<Value>,
  fn: (value: unknown, type: Type) => NoInfer<Value> | undefined,
): CustomConverter {
  requireClassOrType(target);
  requireFunction(fn);
  return { target, "~run": fn, "~chain": chain };
}

/** The key of the method by which a value converts itself: `[convertTo](type)`, which answers as a converter does. */
export const convertTo: unique symbol = /* @__PURE__ */ Symbol.for("callsight.convertTo");

/** The converter that asks a value's own `[convertTo]` method. */
export const selfConverting: CustomConverter = { target: undefined, "~run": askValue, "~chain": chain };

function askValue(value: unknown, type: Type): unknown {
  const wraps = "inner" in type || type.kind === "lazy" || type.kind === "union";
  return wraps ? undefined : (value as { [convertTo]?: (type: Type) => unknown } | undefined)?.[convertTo]?.(type);
}

export function convertersFor(type: Type, { converters = [], mode }: Settings): CustomConverter[] {
  return mode === "strict" ? [] : converters.filter(({ target }) => !target || isTarget(target, type));
}

/** Whether converters are not to be asked, since the value has the type. `strict` is the type's strict converter. */
export function isSettled(value: unknown, type: Type, strict: Converter): boolean {
  // Any object passes for a record, or for an object of optional fields, also one whose content is out of sight.
  const isLenient = type.kind === "record" || (type.kind === "object" && !type.class);
  return !(isLenient && convertTo in Object(value)) && strict(value) !== FAILED;
}

function chain(type: Type, settings: Settings, builtIn: Converter): Converter {
  const links = convertersFor(type, settings);
  if (!links.length) return builtIn;
  const strict = compile(type, settingsFor(settings, { mode: "strict" }));
  return (value) => {
    if (isSettled(value, type, strict)) return builtIn(value);
    for (const link of links) {
      let result: unknown;
      try {
        result = link["~run"](value, type);
      } catch (error) {
        return refuseForError(type, value, error);
      }
      if (result !== undefined) return builtIn(result);
    }
    return builtIn(value);
  };
}
