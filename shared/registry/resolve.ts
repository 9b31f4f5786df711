import { describeValue } from "../errors/describe-value.js";
import { CallsightError, type ErrorCode, invalidDefinition } from "../errors/error.js";
import { MAX_ARGUMENTS } from "../errors/limits.js";
import { mismatch, unknownAmong } from "../errors/messages.js";
import {
  applyBuiltIn,
  type ReferenceOption,
  type ReferenceProblem,
  spellingProblem,
  tooManyValues,
} from "./options.js";
import { splitReference, type WrittenOption } from "./reference.js";

type CustomOptions = ReadonlyMap<string, ReferenceOption>;

/** The list that an option makes of the list so far. */
function applyOption(option: WrittenOption, list: unknown[], options: CustomOptions): unknown[] | ReferenceProblem {
  const custom = options.get(option.name);
  if (custom) {
    if (option.values.length > MAX_ARGUMENTS) return tooManyValues();
    const given = custom(list, ...option.values);
    return Array.isArray(given) ? [...given] : { message: mismatch("an array from the option", describeValue(given)) };
  }
  const results: unknown[] = [];
  let problem = spellingProblem(option, options.keys());
  for (const value of list) problem ??= applyBuiltIn(option, value, results);
  return problem ?? results;
}

/** The arguments that references give to the entry called `name`. */
export function resolveReferences(
  name: string,
  references: readonly string[],
  values: ReadonlyMap<string, unknown>,
  options: CustomOptions,
): unknown[] {
  const args = references.flatMap((text, index) => {
    if (typeof text !== "string") throw invalidDefinition("a string as a reference", text);
    const fail = (code: ErrorCode, { message, suggestion }: ReferenceProblem): never => {
      throw new CallsightError(code, `${name}: in ${describeValue(text)}: ${message}`, {
        path: [index],
        received: text,
        suggestion,
      });
    };
    const reference = splitReference(text);
    if (!values.has(reference.name)) fail("unknown-argument", unknownAmong("argument", reference.name, values.keys()));
    return reference.options.reduce(
      (list, option) => {
        const next = applyOption(option, list, options);
        return Array.isArray(next) ? next : fail("invalid-option", next);
      },
      [values.get(reference.name)],
    );
  });
  return withinLimit(name, args);
}

export function withinLimit(name: string, args: unknown[]): unknown[] {
  if (args.length <= MAX_ARGUMENTS) return args;
  throw new CallsightError("argument-count", `${name}: more than ${MAX_ARGUMENTS} arguments`, {
    received: args.length,
  });
}
