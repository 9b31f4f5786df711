import { valueType } from "../convert/binder.js";
import { tryConvert } from "../convert/convert.js";
import { describeValue } from "../errors/describe-value.js";
import { CallsightError, type ErrorCode } from "../errors/error.js";
import { unknownAmong } from "../errors/messages.js";
import { readJson } from "../parsers/json.js";
import { membersOf, type Type } from "../types/type.js";
import { type Flag, findFlag, isList, isSwitch } from "./flags.js";

/** One word of a command line, or one letter of a group such as `-ab`. */
type Token =
  | { readonly kind: "word"; readonly text: string }
  | { readonly kind: "flag"; readonly text: string; readonly value: string | undefined }
  | { readonly kind: "end" };

type Given = string | boolean;

export function tokensOf(argv: readonly string[]): Token[] {
  // It is not imported, so that the engine's one bundle names no module of Node's.
  const { parseArgs } = process.getBuiltinModule("node:util");
  // The parser would take a negative number for a group of letters.
  const args = argv.map((word) => (/^-\.?\d/.test(word) ? "0" : word));
  return parseArgs({ args, strict: false, tokens: true }).tokens.map((token) => {
    if (token.kind === "option") return { kind: "flag", text: token.rawName, value: token.value };
    return token.kind === "positional" ? { kind: "word", text: argv[token.index] as string } : { kind: "end" };
  });
}

/** The arguments by name that the words after a function's name stand for, as `callJson` takes them. */
export function readArguments(name: string, flags: readonly Flag[], tokens: readonly Token[]): object {
  const fail = (code: ErrorCode, message: string, suggestion?: string): never => {
    throw new CallsightError(code, `${name}: ${message}`, { suggestion });
  };
  const given = new Map<Flag, Given[]>();
  const give = (flag: Flag, value: Given): void => {
    if (given.has(flag) && !isList(flag)) fail("argument-count", `${flag.spellings[0]} is given twice`);
    given.get(flag)?.push(value) ?? given.set(flag, [value]);
  };
  const parameters = flags.filter(({ field }) => field === undefined);
  let position = 0;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    if (token.kind === "word") {
      const flag =
        parameters[position] ?? fail("argument-count", `${describeValue(token.text)} is one argument too many`);
      // A list that is given by position is one word, and does not add to what its flag gave.
      if (!flag.rest && given.has(flag)) fail("argument-count", `${flag.spellings[0]} is given twice`);
      give(flag, token.text);
      if (!flag.rest) position++;
    } else if (token.kind === "flag") {
      const flag = findFlag(flags, token.text);
      const negated = token.text.startsWith("--no-") ? findFlag(flags, token.text.slice(5)) : undefined;
      const next = tokens[index + 1];
      if (!flag && negated && mayBeBoolean(negated) && token.value === undefined) give(negated, false);
      else if (!flag) {
        const spellings = flags.flatMap((each) => each.spellings);
        const { message, suggestion } = unknownAmong("option", token.text, spellings);
        fail("unknown-argument", message, suggestion);
      } else if (token.value !== undefined) give(flag, token.value);
      // `--force false` must not mean `true`, with a word to spare.
      else if (next?.kind === "word" && (!isSwitch(flag) || /^(?:true|false)$/i.test(next.text))) {
        give(flag, next.text);
        index++;
      } else if (mayBeBoolean(flag)) give(flag, true);
      else fail("argument-type", `${token.text} needs a value`);
    }
  }

  const values = new Map(Array.from(given, ([flag, words]) => [flag, argumentFor(name, flag, words)]));
  return Object.fromEntries(
    parameters.flatMap((parameter) => {
      const fields = flags.filter(({ key, field }) => key === parameter.key && field !== undefined);
      const set = fields.filter((flag) => values.has(flag));
      if (values.has(parameter)) {
        if (set[0]) fail("argument-count", `${set[0].spellings[0]} is given beside the whole of ${parameter.key}`);
        return [[parameter.key, values.get(parameter)]];
      }
      const isObject = set.length > 0 || (fields.length > 0 && !parameter.optional);
      return isObject ? [[parameter.key, Object.fromEntries(set.map((flag) => [flag.field, values.get(flag)]))]] : [];
    }),
  );
}

/** `true` converts to the number 1 and to text, which a flag without its value does not mean. */
function mayBeBoolean({ type }: Flag): boolean {
  const isTruth = (member: Type): boolean =>
    member.kind === "literal"
      ? typeof member.value === "boolean"
      : member.kind === "boolean" || member.kind === "unknown";
  return membersOf(valueType(type)).some(isTruth);
}

function argumentFor(name: string, flag: Flag, words: readonly Given[]): unknown {
  const [first, second] = words;
  const spelled = !flag.rest && second === undefined && typeof first === "string" && readJson(first, "[");
  const value = isList(flag) ? spelled || words : first;
  if (!flag.isForeign) return value;
  // `z.coerce.boolean()` would make `true` of any word that is left as text.
  const read = tryConvert(value, flag.type);
  if (read.ok) return read.value;
  throw new CallsightError("argument-type", `${name}: ${flag.spellings[0] ?? flag.key}: ${read.error.message}`, {
    received: value,
  });
}
