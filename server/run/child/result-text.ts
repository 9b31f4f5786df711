import { runLimits } from "../model.js";

/**
 * The part of the child's program that turns values and errors into text. The rest calls `format`, `jsonOf`,
 * `documentOf` and `failure`.
 */
export const resultText: string = String.raw`
const mostItems = 1000;

function clip(text, most = ${runLimits.keptCharacters}) {
  const more = text.length - most;
  return more > 0 ? text.slice(0, -more) + "\n… " + more + " more characters" : text;
}

// Reads no getter and enters no proxy, since either would run more of the project's code.
function partsOf(value, items) {
  if (typeof value !== "object" || value === null || types.isProxy(value) || ArrayBuffer.isView(value)) return [];
  if (types.isMap(value)) return [...Map.prototype.entries.call(value)].slice(0, items).flat();
  if (types.isSet(value)) return [...Set.prototype.values.call(value)].slice(0, items);
  const keys = Array.isArray(value) ? Array(Math.min(value.length, items)).keys() : Object.keys(value);
  return Array.from(keys, (key) => Object.getOwnPropertyDescriptor(value, key)?.value);
}

// Parts that are shared are printed each time, so a small value can have a text of gigabytes.
function isPrintable(root, depth, items) {
  let room = ${runLimits.keptCharacters};
  const fits = (value, above) => {
    if (--room < 0) return false;
    if (above.length > depth || above.includes(value)) return true;
    const path = [...above, value];
    return partsOf(value, items).every((part) => fits(part, path));
  };
  return fits(root, []);
}

function printableDepth(value, most, items) {
  if (isPrintable(value, most, items)) return most;
  let depth = 1;
  while (depth < most && isPrintable(value, depth + 1, items)) depth++;
  return depth;
}

function format(value) {
  const depth = printableDepth(value, 8, mostItems);
  return clip(inspect(value, { depth, maxArrayLength: mostItems, maxStringLength: ${runLimits.keptCharacters / 2} }));
}

function stackOf(error, depth = 0) {
  if (!types.isNativeError(error)) return format(error);
  const isPlumbing = (line) => /^\s+at /.test(line) && (/[( ]node:/.test(line) || line.includes(basename(folder)));
  const own = String(error.stack).split("\n").filter((line) => line !== "" && !isPlumbing(line)).join("\n");
  return error.cause === undefined || depth === 5 ? own : own + "\nCaused by: " + stackOf(error.cause, depth + 1);
}

function failure(error, prefix = "") {
  if (!types.isNativeError(error)) {
    return { ok: false, error: prefix + (typeof error === "string" ? clip(error) : format(error)) };
  }
  return { ok: false, error: prefix + clip(String(error.message || error.name)), stack: clip(stackOf(error)) };
}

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
