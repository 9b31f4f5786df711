import { isInstance } from "../errors/built-ins.js";
import { isPlainObject } from "../errors/describe-value.js";
import { invalidDefinition } from "../errors/error.js";
import { MAX_ARGUMENTS } from "../errors/limits.js";
import { isIpAddress } from "../parsers/ip-address.js";
import type { Validator } from "../types/type.js";

type Sized = string | { readonly length: number } | { readonly size: number } | Readonly<Record<string, unknown>>;

export interface Validators {
  /** Refuses `""` and a collection or plain object with nothing in it. */
  readonly notEmpty: Validator<unknown>;
  /** Counts the code points of text, and the elements or keys of anything else. */
  minLength(length: number): Validator<Sized>;
  maxLength(length: number): Validator<Sized>;
  /** An IPv4 or IPv6 address. */
  readonly ip: Validator<string>;
  /** Three, four, six or eight hex digits, with or without `#`. */
  readonly hexColor: Validator<string>;
  /** An even number of hex digits; exactly `length` of them, if that is given. */
  hexDigest(length?: number): Validator<string>;
}

function lengthOf(value: unknown): number {
  if (typeof value !== "object" || value === null) return [...String(value)].length;
  if (isInstance(value, Map) || isInstance(value, Set)) return value.size;
  return Array.isArray(value) || isInstance(value, Uint8Array) ? value.length : Object.keys(value).length;
}

function isEmpty(value: unknown): boolean {
  // An instance, such as a date or a URL, may hold much and have no keys.
  const isCounted =
    isPlainObject(value) || [Array, Map, Set, Uint8Array].some((each) => isInstance<unknown>(value, each));
  return value === "" || (isCounted && lengthOf(value) === 0);
}

function rule(name: string, args: readonly number[], wanted: string, holds: (value: unknown) => boolean): Validator {
  for (const arg of args) {
    if (!Number.isInteger(arg) || arg < 0) throw invalidDefinition(`a length for ${name}`, arg);
  }
  return Object.assign((value: unknown) => holds(value) || wanted, { rule: name, args });
}

function createValidators(): Validators {
  return {
    notEmpty: rule("notEmpty", [], "non-empty", (value) => !isEmpty(value)),
    minLength: (length) => rule("minLength", [length], `at least ${length} long`, (value) => lengthOf(value) >= length),
    maxLength: (length) => rule("maxLength", [length], `at most ${length} long`, (value) => lengthOf(value) <= length),
    ip: rule("ip", [], "an IP address", (value) => isIpAddress(String(value))),
    hexColor: rule("hexColor", [], "a hex colour", (value) =>
      /^#?(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(String(value)),
    ),
    hexDigest: (length) =>
      rule("hexDigest", length === undefined ? [] : [length], `${length ?? "pairs of"} hex digits`, (value) => {
        const text = String(value);
        return /^[\da-f]+$/i.test(text) && (length === undefined ? text.length % 2 === 0 : text.length === length);
      }),
  };
}

/** The built-in validators, for `.validate(…)`. */
export const validators: Validators = /* @__PURE__ */ createValidators();

/**
 * A validator by its name and arguments, as in `"minLength=3"`. A name that is not built in is looked up in the option
 * `validators` when the type is first used, and is an error if it is not there.
 */
export function validator(text: string): Validator<unknown> {
  if (typeof text !== "string") throw invalidDefinition("the name of a validator", text);
  const [, name = "", written] = /^([^=]*)(?:=(.*))?$/s.exec(text) ?? [];
  const args = written?.split(",") ?? [];
  if (args.length > MAX_ARGUMENTS) throw invalidDefinition(`at most ${MAX_ARGUMENTS} arguments`, text);
  if (Object.hasOwn(validators, name)) {
    const found = validators[name as keyof Validators];
    const takesArgument = !("rule" in found);
    if (args.length > Number(takesArgument)) throw invalidDefinition(`fewer arguments for ${name}`, text);
    const length = args[0] === undefined ? undefined : Number(args[0].trim() || Number.NaN);
    return takesArgument ? (found as (length?: number) => Validator)(length) : (found as Validator);
  }
  const find: Validator["~find"] = ({ validators: custom = {} }) => {
    const create = Object.hasOwn(custom, name) && custom[name];
    if (create) return create(...args);
    throw invalidDefinition(`a validator among ${Object.keys({ ...validators, ...custom }).join(", ")}`, name);
  };
  return Object.assign((value: unknown) => find({})(value as never), { rule: name, args, "~find": find });
}
