import { keyOf, type Parameter, type Signature } from "../call/signature.js";
import { compile } from "../convert/compile.js";
import { FAILED } from "../convert/fault.js";
import { fieldMatcher } from "../convert/objects.js";
import { type Settings, settingsFor } from "../convert/settings.js";
import { describeValue, isPlainObject } from "../errors/describe-value.js";
import { CallsightError } from "../errors/error.js";
import { describeArgument, mismatch, unknownAmong } from "../errors/messages.js";
import { readJson } from "../parsers/json.js";
import { coreOf } from "../types/type.js";

/**
 * The arguments that JSON holds, as text or parsed: by position, by name, or by the keys of the only parameter.
 * Where an object can be read in both of the last two ways, it is read by name.
 */
export function jsonArguments(
  { name, parameters }: Signature,
  json: unknown = {},
  settings: Settings = settingsFor(),
): unknown[] {
  const given = typeof json === "string" ? (readJson(json, "[") ?? readJson(json, "{")) : json;
  if (Array.isArray(given)) return [...given];
  if (!isPlainObject(given)) {
    const expected = "a JSON array or object";
    throw new CallsightError("argument-type", `${name}: ${mismatch(expected, describeValue(json))}`, {
      expected,
      received: json,
    });
  }
  const keys = parameters.map(keyOf);
  const written = Object.keys(given);
  const refuseKey = (key: string, known: string[]): never => {
    const { message, suggestion } = unknownAmong("argument", key, known);
    throw new CallsightError("unknown-argument", `${name}: ${message}`, {
      path: [key],
      received: key,
      suggestion,
    });
  };

  const only = parameters[0] as Parameter;
  const core = parameters.length === 1 && coreOf(only.type);
  if (core && (core.kind === "object" || core.kind === "schema")) {
    const key = keys[0] as string;
    const convert = compile(only.type, settings);
    // The parameter's name alone is a field's only where its value is no argument, and the object has such a field.
    const isWhole = written.length
      ? written.some((each) => each !== key) ||
        (convert(given[key]) === FAILED &&
          (core.kind === "object" ? core.fields.has(key) : key in Object(convert(given))))
      : !only.optional;
    if (isWhole) {
      if (core.kind === "object" && settings.unknownKeys !== "keep") {
        const match = fieldMatcher(core.fields, settings);
        for (const each of written) match(each) ?? refuseKey(each, [...core.fields.keys(), key]);
      }
      return [given];
    }
  }

  const args: unknown[] = [];
  for (const key of written) {
    const index = keys.indexOf(key);
    if (index < 0) refuseKey(key, keys);
    args[index] = given[key];
  }
  const absent = parameters.findIndex(({ optional, rest }, index) => !optional && !rest && !(index in args));
  if (absent >= 0) {
    throw new CallsightError("argument-count", `${name}: ${describeArgument(absent, keys[absent])} is missing`, {
      path: [absent],
    });
  }
  return Array.from(args).flatMap((value, index) => (parameters[index]?.rest ? value : [value]));
}
