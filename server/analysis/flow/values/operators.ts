import * as ts from "typescript/ast";
import type { Evaluation } from "../evaluation.js";
import { limits } from "../limits.js";
import { evaluate } from "./expressions.js";
import {
  alternatives,
  constant,
  derivedFrom,
  innermostNeed,
  isNullish,
  mapAlternatives,
  type Scope,
  union,
  unknown,
  type Value,
} from "./value.js";

export function truthOf(value: Value): boolean | undefined {
  if (value.kind === "constant") return Boolean(value.value);
  return value.kind === "opaque" || value.kind === "text" || value.kind === "union" ? undefined : true;
}

export function binaryValue(evaluation: Evaluation, node: ts.BinaryExpression, scope: Scope): Value {
  const left = (): Value => evaluate(evaluation, node.left, scope);
  const right = (): Value => evaluate(evaluation, node.right, scope);
  switch (node.operatorToken.kind) {
    case ts.SyntaxKind.EqualsToken:
    case ts.SyntaxKind.CommaToken:
      return right();
    case ts.SyntaxKind.PlusToken:
      return add(left(), right());
    case ts.SyntaxKind.AmpersandAmpersandToken: {
      const value = left();
      return truthOf(value) === false ? value : right();
    }
    case ts.SyntaxKind.BarBarToken:
    case ts.SyntaxKind.BarBarEqualsToken:
      return orElse(left(), (value) => truthOf(value) === false, right);
    case ts.SyntaxKind.QuestionQuestionToken:
    case ts.SyntaxKind.QuestionQuestionEqualsToken:
      return orElse(left(), isNullish, right);
    case ts.SyntaxKind.EqualsEqualsEqualsToken:
    case ts.SyntaxKind.ExclamationEqualsEqualsToken: {
      const [a, b] = [left(), right()];
      const wanted = node.operatorToken.kind === ts.SyntaxKind.EqualsEqualsEqualsToken;
      return a.kind === "constant" && b.kind === "constant" ? constant((a.value === b.value) === wanted) : unknown;
    }
    default:
      return unknown;
  }
}

function orElse(value: Value, fails: (value: Value) => boolean, fallback: () => Value): Value {
  const kept = alternatives(value).filter((member) => !fails(member));
  const mayFail = alternatives(value).some((member) => fails(member) || truthOf(member) === undefined);
  return union(mayFail ? [...kept, fallback()] : kept, value.kind === "union" && value.uncertain);
}

function add(left: Value, right: Value): Value {
  const isText = (value: Value): boolean =>
    alternatives(value).every(
      (member) => member.kind === "text" || (member.kind === "constant" && typeof member.value === "string"),
    );
  if (isText(left) || isText(right)) return concatenate(left, right);
  if (
    left.kind === "constant" &&
    right.kind === "constant" &&
    typeof left.value === "number" &&
    typeof right.value === "number"
  ) {
    return constant(left.value + right.value);
  }
  return derivedFrom(left, right);
}

export function concatenate(left: Value, right: Value): Value {
  if (alternatives(left).length * alternatives(right).length > limits.alternatives) return derivedFrom(left, right);
  const joined = mapAlternatives(left, (a) => mapAlternatives(right, (b) => join(a, b)));
  // Two choices may hang on one condition, so not every pairing need occur.
  return left.kind === "union" && right.kind === "union" ? union([joined], true) : joined;
}

function join(left: Value, right: Value): Value {
  const [a, b] = [partsOf(left), partsOf(right)];
  if (a.length === 1 && a[0] === "" && b.length === 1 && isString(right)) return right;
  if (b.length === 1 && b[0] === "" && a.length === 1 && isString(left)) return left;
  const middle = `${a.at(-1)}${b[0]}`;
  if (middle.length > limits.textLength) return unknown;
  const parts = [...a.slice(0, -1), middle, ...b.slice(1)];
  if (parts.length > limits.alternatives) return unknown;
  return parts.length === 1 ? constant(middle) : { kind: "text", parts, need: innermostNeed([left, right]) };
}

function isString(value: Value): boolean {
  return value.kind === "constant" && typeof value.value === "string";
}

/** The known stretches of a value as text. Anything may stand between two of them. */
export function partsOf(value: Value): readonly string[] {
  if (value.kind === "constant") return [String(value.value)];
  return value.kind === "text" ? value.parts : ["", ""];
}
