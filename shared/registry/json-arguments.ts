import { argumentIssues } from "../call/issues.js";
import { keysOf, type Parameter, type Signature } from "../call/signature.js";
import { compile } from "../convert/compile.js";
import { FAILED } from "../convert/fault.js";
import { type FieldMatcher, sameKeyReason } from "../convert/keyed.js";
import { fieldMatcher } from "../convert/objects.js";
import { type Settings, settingsFor } from "../convert/settings.js";
import { describeValue, isPlainObject } from "../errors/describe-value.js";
import { CallsightError, explained, type Issue, type Path } from "../errors/error.js";
import { MAX_ISSUES } from "../errors/limits.js";
import { describeArgument, mismatch, unknownAmong } from "../errors/messages.js";
import { readJson } from "../parsers/json.js";
import { coreOf, type Type } from "../types/type.js";

/**
 * The arguments that JSON holds, as text or parsed: by position, by name, or by the keys of the only parameter.
 * Where an object can be read in both of the last two ways, it is read by name.
 */
export function jsonArguments(
  { name, parameters }: Signature,
  json: unknown = {},
  settings: Settings = settingsFor(),
): unknown[] {
  const isJson = settings.mode === "json";
  const given = typeof json === "string" ? (readJson(json, "[", isJson) ?? readJson(json, "{", isJson)) : json;
  if (Array.isArray(given)) return [...given];
  const refuseValue = (expected: string, received: unknown, path: Path): never => {
    const message = `${name}: ${mismatch(expected, describeValue(received))}`;
    throw new CallsightError("argument-type", message, { path, expected, received });
  };
  if (!isPlainObject(given)) return refuseValue("a JSON array or object", json, []);

  const keys = keysOf(parameters);
  const written = Object.keys(given);
  const indexOf = parameterFinder(parameters, keys, settings);

  let args: unknown[] = [];
  let strays: string[] = [];
  let [known, strayPath]: [string[], Path] = [keys, []];
  const [only, second] = parameters;
  if (only && !second && isWhole(given, only, settings, (key) => !indexOf(key))) {
    const core = coreOf(only.type);
    args = [given];
    if (core.kind === "object" && settings.unknownKeys !== "keep") {
      const matchField = fieldMatcher(core.fields, settings);
      strays = written.filter((key) => matchField(key) === undefined);
      [known, strayPath] = [[...core.fields.keys(), ...keys], keys];
    }
  } else {
    for (const key of written) {
      const index = indexOf(key);
      if (index < 0 || index in args) strays.push(key);
      else args[index] = given[key];
    }
    const last = parameters.length - 1;
    if (parameters[last]?.rest && last in args) {
      if (isJson && !Array.isArray(args[last])) refuseValue("an array", args[last], keys.slice(last));
      args = args.slice(0, last).concat(args[last]);
    }
  }

  const explain = (key: string): { message: string; suggestion?: string | undefined } =>
    !strayPath.length && indexOf(key) >= 0
      ? { message: `${describeValue(key)}: ${sameKeyReason()}` }
      : unknownAmong("argument", key, known);
  const findIssues = (): Issue[] => [
    ...strays.slice(0, MAX_ISSUES).map((key) => ({ path: [...strayPath, key], message: explain(key).message })),
    ...argumentIssues(parameters, args, settings),
  ];
  const [stray] = strays;
  if (stray !== undefined) {
    const { message, suggestion } = explain(stray);
    const details = { path: [stray], received: stray, suggestion };
    throw explained(new CallsightError("unknown-argument", `${name}: ${message}`, details), findIssues);
  }
  const absent = parameters.findIndex(({ optional, rest }, index) => !optional && !rest && !(index in args));
  if (absent >= 0) {
    const message = `${name}: ${describeArgument(absent, keys[absent])} is missing`;
    throw explained(new CallsightError("argument-count", message, { path: [absent] }), findIssues);
  }
  return [...args];
}

/** Gives the position of the parameter that a key means, or -1. `keys` are the parameters' own. */
export function parameterFinder(
  parameters: readonly Parameter[],
  keys: readonly string[],
  settings: Settings,
): (key: string) => number {
  let match: FieldMatcher | undefined;
  return (key) => {
    if (keys.includes(key)) return keys.indexOf(key);
    match ??= fieldMatcher(new Map(parameters.map(({ type }, index) => [keys[index] as string, type])), settings);
    const matched = match(key);
    // A parameter without a name also goes by its position.
    return parameters.findIndex(({ name }, index) => keys[index] === matched || (!name && key === `${index}`));
  };
}

/** Whether an object is itself the argument of a function's only parameter, and does not hold it under its name. */
function isWhole(
  given: Record<string, unknown>,
  { type, optional }: Parameter,
  settings: Settings,
  isName: (key: string) => boolean,
): boolean {
  const core = coreOf(type);
  if (core.kind !== "object" && core.kind !== "schema") return false;
  const convert = compile(type, settings);
  const [key, other] = Object.keys(given);
  // The parameter's name alone is a field's only where its value is no argument, and the object has such a field.
  const isField = (key: string): boolean =>
    convert(given[key]) === FAILED && (core.kind === "object" ? core.fields.has(key) : key in Object(convert(given)));
  const mayBeWhole = key === undefined ? !optional : other !== undefined || !isName(key) || isField(key);
  return mayBeWhole && !coercesAnything(core, settings);
}

/**
 * Whether a schema makes something other than an object of any value, as `z.coerce.boolean()` does. It would turn
 * `{ froce: false }` into `true`. Zod says which of its schemas coerce. Any other is tried on a symbol, if it has
 * already taken `undefined`.
 */
export function coercesAnything(core: Type, settings: Settings): boolean {
  if (core.kind !== "schema") return false;
  if ((core.schema as { def?: { coerce?: boolean } }).def?.coerce) return true;
  if (!core.optional) return false;
  const probe = Symbol();
  try {
    const made = compile(core, settings)(probe);
    return made !== FAILED && made !== probe && !isPlainObject(made);
  } catch {
    return false;
  }
}
