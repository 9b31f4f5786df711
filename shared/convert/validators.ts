import { isInstance } from "../errors/built-ins.js";
import { isPlainObject } from "../errors/describe-value.js";
import { invalidDefinition } from "../errors/error.js";
import { MAX_ARGUMENTS } from "../errors/limits.js";
import { isIpAddress } from "../parsers/ip-address.js";
import { isUri } from "../parsers/uri.js";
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
  /** A number or a bigint that is at least `limit`. */
  min(limit: number | bigint): Validator<number | bigint>;
  max(limit: number | bigint): Validator<number | bigint>;
  /** Text in which the expression is found. As in JSON Schema, it is not anchored, and one given as text has the flag `u`. */
  pattern(expression: RegExp | string): Validator<string>;
  /** An address such as `ada@example.org`, in ASCII. */
  readonly email: Validator<string>;
  /** An absolute URL of any scheme, with escapes for spaces and the like. */
  readonly url: Validator<string>;
  /** 32 hex digits in groups of 8, 4, 4, 4 and 12. */
  readonly uuid: Validator<string>;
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

type Test = (value: unknown) => boolean;

function rule(name: string, args: readonly (string | number)[], wanted: string, holds: Test): Validator {
  return Object.assign((value: unknown) => holds(value) || wanted, { rule: name, args });
}

function lengthRule(name: string, args: readonly number[], wanted: string, holds: Test): Validator {
  for (const arg of args) {
    if (!Number.isInteger(arg) || arg < 0) throw invalidDefinition(`a length for ${name}`, arg);
  }
  return rule(name, args, wanted, holds);
}

function limitRule(name: "min" | "max", limit: number | bigint): Validator {
  if (typeof limit !== "bigint" && !Number.isFinite(limit)) throw invalidDefinition(`a number for ${name}`, limit);
  const isWithin = (value: number | bigint): boolean => (name === "min" ? value >= limit : value <= limit);
  return rule(
    name,
    [typeof limit === "bigint" ? `${limit}` : limit],
    `at ${name === "min" ? "least" : "most"} ${limit}`,
    (value) => (typeof value === "number" || typeof value === "bigint") && isWithin(value),
  );
}

function patternRule(given: RegExp | string): Validator {
  const expression = typeof given === "string" ? readPattern(given) : given;
  if (!isInstance(expression, RegExp)) throw invalidDefinition("a regular expression for pattern", given);
  // Unlike `test`, `search` keeps no position from one value to the next.
  const holds: Test = (value) => String(value).search(expression) >= 0;
  return rule("pattern", [expression.source, expression.flags], `a match for ${expression}`, holds);
}

/** A pattern as JSON Schema reads it, if it is one. */
export function readPattern(source: string): RegExp | undefined {
  try {
    return new RegExp(source, "u");
  } catch {
    return undefined;
  }
}

function isEmail(text: string): boolean {
  const [local = "", domain = "", surplus] = text.split("@", 3);
  const labels = domain.split(".");
  return (
    surplus === undefined &&
    local.split(".").every((word) => /^[\w!#$%&'*+/=?^`{|}~-]+$/.test(word)) &&
    labels.length > 1 &&
    labels.every((label) => /^(?!-)[a-z\d-]+$/i.test(label) && !label.endsWith("-"))
  );
}

function createValidators(): Validators {
  return {
    notEmpty: rule("notEmpty", [], "non-empty", (value) => !isEmpty(value)),
    minLength: (length) =>
      lengthRule("minLength", [length], `at least ${length} long`, (value) => lengthOf(value) >= length),
    maxLength: (length) =>
      lengthRule("maxLength", [length], `at most ${length} long`, (value) => lengthOf(value) <= length),
    ip: rule("ip", [], "an IP address", (value) => isIpAddress(String(value))),
    hexColor: rule("hexColor", [], "a hex colour", (value) =>
      /^#?(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(String(value)),
    ),
    hexDigest: (length) =>
      lengthRule("hexDigest", length === undefined ? [] : [length], `${length ?? "pairs of"} hex digits`, (value) => {
        const text = String(value);
        return /^[\da-f]+$/i.test(text) && (length === undefined ? text.length % 2 === 0 : text.length === length);
      }),
    min: (limit) => limitRule("min", limit),
    max: (limit) => limitRule("max", limit),
    pattern: patternRule,
    email: rule("email", [], "an email address", (value) => isEmail(String(value))),
    url: rule("url", [], "a URL", (value) => isUri(String(value))),
    uuid: rule("uuid", [], "a UUID", (value) => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(String(value))),
  };
}

/** The built-in validators, for `.validate(…)`. */
export const validators: Validators = /* @__PURE__ */ createValidators();

/** The built-in names that one in the option `validators` takes the place of. */
const REPLACEABLE: readonly string[] = ["min", "max", "pattern", "email", "url", "uuid"];

/** The validators by name for which some options have had one of the user's. */
const replaced: WeakSet<Validator<never>> = /* @__PURE__ */ new WeakSet();

/** `written` is what follows `=`, if anything does. */
function builtInByName(name: keyof Validators, written: string | undefined, text: string): Validator {
  const found = validators[name];
  if (name === "pattern") return patternRule(written as string);
  const takesArgument = !("rule" in found);
  if (written !== undefined && (!takesArgument || written.includes(","))) {
    throw invalidDefinition(`fewer arguments for ${name}`, text);
  }
  if (!takesArgument) return found as Validator;
  const create = found as (argument?: number | bigint) => Validator;
  if (written === undefined) return create();
  return create(/^m(?:in|ax)=-?\d{16,}$/.test(text) ? BigInt(written) : Number(written.trim() || Number.NaN));
}

/**
 * A validator by its name and arguments, as in `"minLength=3"`. A name that is not built in is looked up in the option
 * `validators` when the type is first used, and is an error if it is not there.
 */
export function validator(text: string): Validator<unknown> {
  if (typeof text !== "string") throw invalidDefinition("the name of a validator", text);
  const [, name = "", written] = /^([^=]*)(?:=(.*))?$/s.exec(text) ?? [];
  const args = written?.split(",") ?? [];
  if (args.length > MAX_ARGUMENTS) throw invalidDefinition(`at most ${MAX_ARGUMENTS} arguments`, text);
  const isBuiltIn = Object.hasOwn(validators, name);
  const builtIn = (): Validator => builtInByName(name as keyof Validators, written, text);
  if (isBuiltIn && !REPLACEABLE.includes(name)) return builtIn();
  const find: Validator["~find"] = ({ validators: custom = {} }) => {
    const create = Object.hasOwn(custom, name) && custom[name];
    if (create) {
      replaced.add(named);
      return create(...args);
    }
    if (isBuiltIn) return builtIn();
    throw invalidDefinition(`a validator among ${Object.keys({ ...validators, ...custom }).join(", ")}`, name);
  };
  const named = Object.assign((value: unknown) => find({})(value as never), { rule: name, args, "~find": find });
  return named;
}

/** The built-in validator that one is, or that it names. There is none where the user's own has taken that name. */
export function builtInOf(validator: Validator<never>): Validator<never> | undefined {
  if (!validator["~find"]) return validator.rule === undefined ? undefined : validator;
  try {
    return replaced.has(validator) ? undefined : validator["~find"]({});
  } catch {
    return undefined;
  }
}
