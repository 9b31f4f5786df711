import { runLimits } from "./model.js";

/** The part of the child's program that writes a result as JSON and as a document. It uses that program's functions. */
export const resultText: string = String.raw`
// Whether JSON would lose nothing of a value. Like "partsOf", it runs none of the project's code.
function isPlainData(root) {
  let room = ${runLimits.documentCharacters};
  const isPlain = (value, depth) => {
    room -= 1 + 2 * depth + (typeof value === "string" ? value.length : 0);
    if (room < 0 || depth > 200) return false;
    if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0);
    if (value === null || typeof value === "string" || typeof value === "boolean") return true;
    if (typeof value !== "object" || types.isProxy(value)) return false;
    if (![Object.prototype, Array.prototype, null].includes(Object.getPrototypeOf(value))) return false;
    const keys = Object.keys(value);
    if (Array.isArray(value) && keys.length !== value.length) return false;
    return keys.every((key) => isPlain(Object.getOwnPropertyDescriptor(value, key).value, depth + 1));
  };
  return isPlain(root, 0);
}

function documentOf(value) {
  const most = ${runLimits.documentCharacters};
  if (isPlainData(value)) return { language: "json", text: clip(JSON.stringify(value, undefined, 2), most) };
  const items = 10 * mostItems;
  const depth = printableDepth(value, 32, items);
  const options = { depth, compact: false, maxArrayLength: items, maxStringLength: most };
  return { language: "javascript", text: clip(inspect(value, options), most) };
}

function jsonOf(root) {
  // One form for each value lets JSON.stringify notice a cycle that passes through a map or a set.
  const forms = new Map();
  const formOf = (value) => {
    if (types.isNativeError(value)) return { ...value, name: value.name, message: value.message };
    const hasTextKeys = types.isMap(value) && [...value.keys()].every((key) => typeof key === "string");
    return hasTextKeys ? Object.fromEntries(value) : [...value];
  };
  const replace = (_, value) => {
    if (typeof value === "bigint") return String(value);
    if (!types.isMap(value) && !types.isSet(value) && !types.isNativeError(value)) return value;
    if (!forms.has(value)) forms.set(value, formOf(value));
    return forms.get(value);
  };
  try {
    return JSON.stringify(root, replace, 2) ?? "null";
  } catch (error) {
    throw name + " returned, but its result cannot be written as JSON: " + String(error?.message).split("\n")[0];
  }
}`;
