import { describeValue } from "../errors/describe-value.js";
import { CallsightError, invalidDefinition } from "../errors/error.js";
import { MAX_ARGUMENTS } from "../errors/limits.js";
import {
  applyBuiltIn,
  invalidOption,
  type ReferenceOption,
  type ReferenceProblem,
  spellingProblem,
  tooManyValues,
  unknownArgument,
} from "./options.js";
import { parseReference } from "./reference.js";

export interface Provisions {
  readonly values: ReadonlyMap<string, unknown>;
  readonly options: ReadonlyMap<string, ReferenceOption>;
}

function resolve(text: string, { values, options }: Provisions): unknown[] | ReferenceProblem {
  const reference = parseReference(text);
  if (!values.has(reference.name.text)) return unknownArgument(reference.name, values.keys());
  let list = [values.get(reference.name.text)];
  for (const option of reference.options) {
    const custom = options.get(option.name.text);
    if (custom) {
      if (option.values.length > MAX_ARGUMENTS) return tooManyValues(option);
      const given = custom(list, ...option.values.map((value) => value.text));
      if (!Array.isArray(given)) return invalidOption(option, `an option gave ${describeValue(given)}, not an array`);
      list = [...given];
      continue;
    }
    const results: unknown[] = [];
    let problem = spellingProblem(option, options.keys());
    for (const value of list) problem ??= applyBuiltIn(option, value, results);
    if (problem) return problem;
    list = results;
  }
  return list;
}

/** The arguments that references give to the entry called `name`. */
export function resolveReferences(name: string, references: readonly string[], provisions: Provisions): unknown[] {
  const args = references.flatMap((text, index) => {
    if (typeof text !== "string") throw invalidDefinition("a reference, which is a string", text);
    const result = resolve(text, provisions);
    if (Array.isArray(result)) return result;
    const { code, message, suggestion } = result;
    throw new CallsightError(code, `${name}: in ${describeValue(text)}: ${message}`, {
      path: [index],
      received: text,
      suggestion,
    });
  });
  return withinLimit(name, args);
}

export function withinLimit(name: string, args: unknown[]): unknown[] {
  if (args.length <= MAX_ARGUMENTS) return args;
  throw new CallsightError("argument-count", `${name}: more than ${MAX_ARGUMENTS} arguments`, {
    received: args.length,
  });
}
