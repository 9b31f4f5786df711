import { runLimits } from "../model.js";

/**
 * The part of the child's program that turns values and errors into text. The rest calls `textOf`, `jsonOf`,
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

function textOf(value) {
  return typeof value === "string" ? clip(value) : format(value);
}

// The errors inside an AggregateError, whose own message is often empty.
function innerErrors(error, depth) {
  return error instanceof AggregateError && Array.isArray(error.errors) && depth < 3 ? error.errors.slice(0, 10) : [];
}

function messageOf(error, depth = 0) {
  if (!types.isNativeError(error)) return textOf(error);
  const own = String(error.message || error.name);
  const inner = innerErrors(error, depth).map((each) => messageOf(each, depth + 1));
  const more = inner.length > 0 && error.errors.length > inner.length ? "; and " + (error.errors.length - inner.length) + " more" : "";
  return inner.length > 0 ? own + ": " + inner.join("; ") + more : own;
}

function stackOf(error, depth = 0) {
  if (!types.isNativeError(error)) return format(error);
  const parts = [withoutOwnFrames(String(error.stack)).replace(/\n+(?=\n\s+at |$)/g, "")];
  for (const [index, inner] of innerErrors(error, depth).entries()) {
    parts.push(("[" + (index + 1) + "] " + stackOf(inner, depth + 1)).replace(/^/gm, "  "));
  }
  if (error.cause !== undefined && depth < 5) parts.push("Caused by: " + stackOf(error.cause, depth + 1));
  return parts.join("\n");
}

function failure(error, prefix = "") {
  const stack = types.isNativeError(error) ? clip(stackOf(error)) : undefined;
  return { ok: false, error: prefix + clip(messageOf(error)), stack };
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
  if (typeof value === "string") return { language: "text", text: clip(value, most) };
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
