import { isOptional, requireType, type Type, targetOf } from "../types/type.js";
import { createBinder } from "./binder.js";
import { copy } from "./copy.js";
import type { Converter } from "./fault.js";
import { dictionaryConverter, jsonKeyConverter } from "./keyed.js";
import { listConverter, tupleConverter } from "./lists.js";
import { bigintConverter, floatConverter, integerConverter } from "./numbers.js";
import { objectConverter } from "./objects.js";
import { lazyConverter } from "./recursion.js";
import { booleanConverter, bytesConverter, choiceConverter, instanceConverter, stringConverter } from "./scalars.js";
import { schemaConverter } from "./schema.js";
import { type Settings, settingsFor } from "./settings.js";
import { t } from "./t.js";
import { dateConverter, durationConverter } from "./time.js";
import { unionConverter } from "./union.js";
import { validatedConverter } from "./validated.js";

/** The converter for a type under some settings, which is built once. */
export function compile(type: Type, settings: Settings): Converter {
  let converter = settings.compiled.get(type);
  if (!converter) {
    converter = build(requireType(type), settings);
    converter = settings.converters?.[0]?.["~chain"](type, settings, converter) ?? converter;
    settings.compiled.set(type, converter);
  }
  return converter;
}

function build(type: Type, settings: Settings): Converter {
  const part = (inner: Type): Converter => compile(inner, settings);
  const inMode = (inner: Type, mode: Settings["mode"]): Converter => compile(inner, settingsFor(settings, { mode }));
  switch (type.kind) {
    case "unknown":
    case "context":
    case "opaque":
      return (value) => value;
    case "string":
      return stringConverter(type, settings);
    case "boolean":
      return booleanConverter(type, settings);
    case "number":
    case "float32":
      return floatConverter(type, settings);
    case "int64":
    case "uint64":
    case "bigint":
      return bigintConverter(type, type.kind, settings);
    case "date":
      return dateConverter(type, settings);
    case "duration":
      return durationConverter(type, settings);
    case "bytes":
      return bytesConverter(type, settings, part(t.array(t.uint8)));
    case "literal":
    case "enum": {
      const values = type.kind === "enum" ? type.values : [type.value];
      const primitives = [t.number, t.bigint, t.string, t.boolean];
      const present = primitives.filter(({ kind }) => values.some((value) => typeof value === kind));
      return choiceConverter(type, values, present.map(part));
    }
    case "array":
    case "set":
    case "rest":
      return listConverter(type, settings, part(type.element));
    case "tuple":
      return tupleConverter(type, settings, createBinder(type.elements, part, settings));
    case "map":
    case "record": {
      const key = type.kind === "map" ? type.key : t.string;
      const convertKey = settings.mode === "json" ? jsonKeyConverter(key, part(key), inMode(key, "safe")) : part(key);
      return dictionaryConverter(type, settings, convertKey, part(type.value));
    }
    case "object":
      return objectConverter(type, settings, part);
    case "union": {
      const pass = (mode: Settings["mode"]): Converter[] => type.members.map((member) => inMode(member, mode));
      const { mode } = settings;
      const lenient = mode === "strict" ? [] : mode === "loose" ? [...pass("safe"), ...pass(mode)] : pass(mode);
      return unionConverter(type, pass("strict"), lenient);
    }
    case "lazy":
      return lazyConverter(type, () => part(targetOf(type)));
    case "instance":
      return instanceConverter(type, settings);
    case "optional":
    case "nullable": {
      const inner = part(type.inner);
      if (type.kind === "nullable") return (value) => (value === null ? value : inner(value));
      return isOptional(type.inner) ? inner : (value) => (value === undefined ? value : inner(value));
    }
    case "annotated":
      return part(type.inner);
    case "validated":
      return validatedConverter(type, settings, part(type.inner));
    case "schema":
      return schemaConverter(type, settings);
    case "default": {
      const inner = part(type.inner);
      return (value) => (value === undefined ? copy(type.value) : inner(value));
    }
    default:
      return integerConverter(type, type.kind, settings);
  }
}
