import { bytesOf, formOf, partsOf, textOf } from "./parts.js";

/**
 * About how many bytes of data a value holds, without the engine's own overhead: 8 for a number or a date, 1 for a
 * boolean, 2 for each unit of text, keys included. An object that occurs twice counts once.
 */
export function sizeOf(value: unknown): number {
  const objects = new Set<unknown>();
  let size = 0;
  const add = (part: unknown): void => {
    if (formOf(part) === "scalar") size += scalarSize(part);
    else objects.add(part);
  };
  add(value);
  for (const object of objects) {
    const form = formOf(object);
    size += form === "date" ? 8 : form === "binary" ? bytesOf(object).length : scalarSize(textOf(object));
    for (const [key, part] of partsOf(object)) {
      if (form === "map" || form === "object") add(key);
      add(part);
    }
  }
  return size;
}

function scalarSize(value: unknown): number {
  if (typeof value === "string") return 2 * value.length;
  if (typeof value === "bigint") return 8 * Math.ceil((value < 0n ? -value : value).toString(16).length / 16);
  return typeof value === "number" ? 8 : typeof value === "boolean" ? 1 : 0;
}
