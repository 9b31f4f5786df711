import { isInstance } from "../errors/built-ins.js";
import { foldText } from "../parsers/typed-text.js";
import { isUri } from "../parsers/uri.js";
import type { Literal, Type } from "../types/type.js";
import { type Converter, FAILED, refuse } from "./fault.js";
import { readsAsZero, type Settings } from "./settings.js";

export function stringConverter(type: Type, settings: Settings): Converter {
  return (value) => {
    if (typeof value === "string") return value;
    if (settings.isExact) return refuse(type, value);
    if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean") return String(value);
    if (isInstance(value, Date))
      return value.toJSON() ? (settings.formatDate?.(value) ?? value.toJSON()) : refuse(type, value);
    if (!isInstance(value, Uint8Array)) return readsAsZero(value, settings) ? "" : refuse(type, value);
    try {
      return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(value);
    } catch {
      return refuse(type, value, "not UTF-8");
    }
  };
}

const TRUE = /^(true|t|yes|y|on|1)$/;
const FALSE = /^(false|f|no|n|off|0)$/;

export function booleanConverter(type: Type, settings: Settings): Converter {
  return (value) => {
    if (typeof value === "boolean") return value;
    if (settings.isExact) return refuse(type, value);
    if (typeof value === "string") {
      if (value === "true" || value === "false") return value === "true";
      const word = foldText(value);
      if (TRUE.test(word)) return true;
      if (FALSE.test(word)) return false;
    }
    const numeric = typeof value === "bigint" || (typeof value === "number" && !Number.isNaN(value));
    return numeric || readsAsZero(value, settings) ? Boolean(value) : refuse(type, value);
  };
}

export function bytesConverter(type: Type, settings: Settings, convertArray: Converter): Converter {
  return (value) => {
    if (isInstance(value, Uint8Array)) return value;
    if (settings.mode === "json" ? !Array.isArray(value) : settings.isExact) return refuse(type, value);
    if (typeof value === "string") return new TextEncoder().encode(value);
    if (isInstance(value, ArrayBuffer)) return new Uint8Array(value.slice(0));
    if (!Array.isArray(value) && !readsAsZero(value, settings)) return refuse(type, value);
    const bytes = convertArray(value);
    return bytes === FAILED ? FAILED : new Uint8Array(bytes as number[]);
  };
}

/** Of all classes only `URL` has one clear form as text. */
export function instanceConverter(type: Extract<Type, { kind: "instance" }>, settings: Settings): Converter {
  return (value) => {
    if (value instanceof type.class) return value;
    const isText = takesUrlText(type, settings) && typeof value === "string";
    return isText && (settings.isExact ? isUri(value) : URL.canParse(value)) ? new URL(value) : refuse(type, value);
  };
}

export function takesUrlText(type: Extract<Type, { kind: "instance" }>, { mode }: Settings): boolean {
  return type.class === globalThis.URL && mode !== "strict";
}

/** `converters` lead to the primitive types that occur among the values. */
export function choiceConverter(type: Type, values: readonly Literal[], converters: readonly Converter[]): Converter {
  const allowed = new Set<unknown>(values);
  return (value) => {
    if (allowed.has(value)) return value;
    for (const convert of converters) {
      const converted = convert(value);
      if (allowed.has(converted)) return converted;
    }
    return refuse(type, value);
  };
}
