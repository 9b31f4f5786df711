import { type Converter, FAILED, prependFaultPath } from "../convert/fault.js";
import { type CompiledField, hasKey } from "../convert/objects.js";
import { evaluate, numbered } from "./evaluate.js";

function fieldStep({ inherited, refuseMissing }: CompiledField, index: number): string {
  const key = `key${index}`;
  const convert = `convert${index}(item)`;
  return `
    item = ${inherited ? `!Object.hasOwn(source, ${key}) ? undefined : ` : ""}source[${key}];
    absent = item === undefined && !hasKey(source, ${key});
    converted = ${refuseMissing ? `absent ? fields[${index}].refuseMissing(source) : ${convert}` : convert};
    if (converted === FAILED) {
      prependFaultPath(${key});
      return FAILED;
    }
    if (!absent || converted !== undefined) result[${key}] = converted;
    same &&= Object.is(converted, item);`;
}

/** The loop over an object's fields written out for one type, so that each load and store meets one key. */
export function generateObjectConverter(general: Converter, fields: readonly CompiledField[]): Converter | undefined {
  const keys = fields.map(({ key }) => key);
  const converters = fields.map(({ convert }) => convert);
  // The idle `in` shows V8 the object's layout, after which it knows the prototype without asking.
  return evaluate(
    `(source) => {
      if (typeof source !== "object" || source === null) return general(source);
      "" in source;
      if (Object.getPrototypeOf(source) !== Object.prototype) return general(source);
      const result = {};
      let item, absent, converted, same = true;
      ${fields.map(fieldStep).join("")}
      if (!same) return result;
      for (const key in source) if (!Object.hasOwn(result, key)) return result;
      return source;
    }`,
    {
      ...{ general, fields, hasKey, prependFaultPath, FAILED },
      ...numbered("key", keys),
      ...numbered("convert", converters),
    },
  );
}
