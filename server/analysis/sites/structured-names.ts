import type { Evaluation } from "../flow/evaluation.js";
import { member, propertiesOf } from "../flow/values/members.js";
import { concatenate } from "../flow/values/operators.js";
import {
  alternatives,
  type Constant,
  constant,
  derivedFrom,
  union,
  unknown,
  type Value,
} from "../flow/values/value.js";
import type { Framing } from "../index/name-pattern.js";
import type { Name, NamePart } from "../index/records.js";
import { spellingOf } from "../syntax/nodes.js";
import type { Place } from "../syntax/place.js";

/** The text of a name that is an object. */
interface ObjectName extends Constant {
  readonly parts: readonly NamePart[];
}

/** Punctuation and keys are strings, and the values between them are still to be written. */
type Piece = string | Value;

const maximumDepth = 5;
const maximumCombinations = 200;

/**
 * Turns a name that is a number or an object into text, so that equal names have equal texts. An object is written
 * with its keys in order, as in `{ cmd: 'sum', version: 2 }`.
 */
export function structuredName(evaluation: Evaluation, name: Value): Value {
  const texts = alternatives(name).map((each): Value => {
    if (each.kind === "constant" && typeof each.value === "number") return constant(String(each.value));
    if (each.kind === "constant" && typeof each.value === "string") return fromJson(each.value) ?? each;
    return each.kind === "object" ? textsOf(piecesOf(evaluation, each, 0)) : each;
  });
  return union(texts, name.kind === "union" && name.uncertain);
}

/** The strings inside a name that `structuredName` has written. Nothing where it is no object. */
export function partsOfName(name: Constant): readonly NamePart[] | undefined {
  return (name as Partial<ObjectName>).parts;
}

/** All the characters that spell a name, or a string in it. */
export function spellingsOf({ spelling, parts = [] }: Name): Place[] {
  return spelling ? [spelling] : parts.flatMap((part) => part.spelling ?? []);
}

/** The text that stands for a name in the source: its own, or the only string in an object. */
export function searchedText({ text, parts = [] }: Name): string {
  const [part, second] = parts;
  return (part && !second && textInPart(part, text)) || text;
}

/** What a name has in the place of a part, if it is the same all around it. */
export function textInPart({ prefix, suffix }: Framing, name: string): string | undefined {
  const fits = name.length >= prefix.length + suffix.length && name.startsWith(prefix) && name.endsWith(suffix);
  const text = name.slice(prefix.length, name.length - suffix.length);
  // A quote shows that the other name has further keys.
  return fits && !text.includes("'") ? text : undefined;
}

function braced(fields: readonly (readonly [string, Piece[]])[]): Piece[] {
  const sorted = fields.toSorted(([a], [b]) => (a < b ? -1 : 1));
  return ["{", ...sorted.flatMap(([key, value], index) => [`${index > 0 ? "," : ""} ${key}: `, ...value]), " }"];
}

function piecesOf(evaluation: Evaluation, value: Value, depth: number): Piece[] {
  if (value.kind !== "object") return [value];
  const { known, rest } = propertiesOf(evaluation, value);
  if (rest || depth >= maximumDepth) return [derivedFrom(rest)];
  return braced([...known.keys()].map((key) => [key, piecesOf(evaluation, member(evaluation, value, key), depth + 1)]));
}

/** A string that holds an object as JSON is the same name as that object. */
function fromJson(text: string): Value | undefined {
  const pieces = (data: unknown): Piece[] =>
    typeof data === "object" && data !== null
      ? braced(Object.entries(data).map(([key, value]) => [key, pieces(value)]))
      : [constant(data as string | number | boolean | null)];
  try {
    return text.startsWith('{"') ? textsOf(pieces(JSON.parse(text))) : undefined;
  } catch {
    return undefined;
  }
}

/** One text for each combination of the values that the pieces may have. */
function textsOf(pieces: readonly Piece[]): Value {
  const [first, second] = pieces;
  if (typeof first === "object" && second === undefined) return first;
  let combinations: Piece[][] = [[]];
  for (const piece of pieces) {
    const choices: readonly Piece[] = typeof piece === "string" ? [piece] : alternatives(piece);
    combinations = combinations.flatMap((start) => choices.map((choice) => [...start, choice]));
    if (combinations.length > maximumCombinations) return unknown;
  }
  const unions = pieces.filter((piece) => typeof piece === "object" && piece.kind === "union");
  // Two values that vary may vary together, so that some combinations never occur.
  return union(combinations.map(textOf), unions.length > 1 || unions.some(({ uncertain }) => uncertain));
}

function textOf(pieces: readonly Piece[]): Value {
  let whole: Value = constant("");
  const strings: { start: number; end: number; spelling: Place | undefined }[] = [];
  const append = (value: Value): number => {
    whole = concatenate(whole, value);
    return whole.kind === "constant" ? String(whole.value).length : 0;
  };
  for (const piece of pieces) {
    if (typeof piece === "string") append(constant(piece));
    else if (piece.kind === "constant" && typeof piece.value !== "string") append(constant(String(piece.value)));
    else if (piece.kind !== "constant" && piece.kind !== "text") append(derivedFrom(piece));
    else {
      const start = append(constant("'"));
      const end = append(piece);
      append(constant("'"));
      strings.push({
        start,
        end,
        spelling: piece.kind === "constant" ? piece.origin && spellingOf(piece.origin) : undefined,
      });
    }
  }
  if (whole.kind !== "constant") return whole;
  const text = String(whole.value);
  const parts = strings.map(({ start, end, spelling }) => ({
    prefix: text.slice(0, start),
    suffix: text.slice(end),
    spelling,
  }));
  const name: ObjectName = { kind: "constant", value: text, parts };
  return name;
}
