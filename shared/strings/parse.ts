import { conversionError, FAILED, type Failed, refuse } from "../convert/fault.js";
import { isStackOverflow, TOO_DEEP_FOR_TYPE } from "../errors/limits.js";
import type { Infer } from "../types/infer.js";
import { layersOf, requireType, type Type, type TypeLike } from "../types/type.js";
import { labelledMembersOf } from "./members.js";
import { type Notation, notationFor, type TextOptions } from "./options.js";
import { Reader } from "./reader.js";
import { requireText } from "./require-text.js";
import { Scanner } from "./scanner.js";
import { depthOf, MAX_NESTING, type Piece, render, TOO_DEEP } from "./syntax.js";
import { Writer } from "./writer.js";

/** What the whole text of a type is. Where the type leaves no choice, it needs no brackets or quotes. */
interface Outline {
  readonly form: "word" | "list" | "dictionary" | "any";
  /** The words that stand for an absent value. */
  readonly keywords: readonly string[];
}

const forms: Partial<Record<Type["kind"], Outline["form"]>> = {
  array: "list",
  set: "list",
  rest: "list",
  tuple: "list",
  map: "dictionary",
  record: "dictionary",
  object: "dictionary",
  unknown: "any",
  opaque: "any",
  schema: "any",
};

function outlineOf(root: Type, notation: Notation): Outline {
  const keywords: string[] = [];
  for (const type of layersOf(root)) {
    if (notation.pairFor(type)) return { form: "word", keywords };
    if (type.kind === "nullable") keywords.push("null");
    if (type.kind === "optional" || type.kind === "default") keywords.push("undefined");
    if (!("inner" in type) && type.kind !== "lazy")
      return { form: labelledMembersOf(type) ? "any" : (forms[type.kind] ?? "word"), keywords };
  }
  return { form: "any", keywords };
}

/** Takes apart the whole text of a value. */
export function scan(text: string, type: Type, notation: Notation): Piece {
  const { form, keywords } = outlineOf(type, notation);
  const scanner = new Scanner(text, notation);
  if (!keywords.includes(text)) {
    if (form === "list") return scanner.list("");
    if (form === "dictionary") return scanner.dictionary("");
    if (form === "any" ? /^["[{(]/.test(text) : keywords.length && text[0] === '"') return scanner.whole();
  }
  return { form: "word", text, quoted: false };
}

/** Runs a reader or a writer, and refuses its input if the stack runs out. */
export function withinStack<Result>(type: Type, input: unknown, run: () => Result): Result | Failed {
  try {
    return run();
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    return refuse(type, input, TOO_DEEP_FOR_TYPE);
  }
}

/**
 * Reads the text that {@link stringify} writes. A scalar may have any form that `convert` reads.
 *
 * @throws {CallsightError} `argument-type`, with the path to the part that does not fit.
 * @example
 * parse("a:1;b:0x2", t.record(t.int)); // { a: 1, b: 2 }
 */
export function parse<Target extends TypeLike>(text: string, type: Target, options?: TextOptions): Infer<Target> {
  const target = requireType(type);
  const notation = notationFor(options);
  requireText(text);
  const value = withinStack(target, text, () => new Reader(notation).read(scan(text, target, notation), target));
  if (value === FAILED) throw conversionError();
  return value;
}

/**
 * Writes a value as text from which {@link parse}, with the same type and options, gives an equal value.
 *
 * @throws {CallsightError} `argument-type` for a value that does not have the type, or that has no text form.
 * @example
 * stringify({ b: 2, a: 1 }, t.record(t.int)); // "a:1;b:2"
 */
export function stringify<Target extends TypeLike>(value: Infer<Target>, type: Target, options?: TextOptions): string {
  const target = requireType(type);
  const notation = notationFor(options);
  let piece = withinStack(target, value, () => new Writer(notation).write(value, target, "whole"));
  if (piece !== FAILED && depthOf(piece) > MAX_NESTING) piece = refuse(target, value, TOO_DEEP);
  if (piece === FAILED) throw conversionError();
  const { form, keywords } = outlineOf(target, notation);
  if (form === "any") return render(piece, notation);
  if (piece.form === "word") {
    const { text, quoted } = piece;
    return quoted && keywords.length && (text[0] === '"' || keywords.includes(text)) ? JSON.stringify(text) : text;
  }
  const text = render(piece, notation, true);
  // A last separator tells the list that holds only `null` from no list at all.
  return keywords.includes(text) ? text + notation.separator : text;
}
