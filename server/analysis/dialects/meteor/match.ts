import * as ts from "typescript/ast";
import {
  describeExpected,
  describeShape,
  judgeValue,
  mismatch,
  nearest,
  type ObjectShape,
  type Shape,
  unknownMessage,
} from "../../../../shared/analysis.js";
import { nullShape } from "../../checker/unions.js";
import { initializerOf } from "../../flow/aliases.js";
import { assignmentsTo } from "../../flow/values/mutation.js";
import { inferredFrom } from "../../signatures/argument-shapes.js";
import { lackReason } from "../../signatures/plain-call.js";
import type { GuardRefusal } from "../../signatures/plain-signatures.js";
import { declarationOf } from "../../syntax/lexical.js";
import { isInJavaScript, unwrap } from "../../syntax/nodes.js";
import { type ObjectPattern, type Pattern, takesAbsence, typeOfPattern } from "./patterns.js";

/** Why no value of a shape gets through a `check`, whether it has crossed the wire or comes from the server itself. */
export function refusalOf(shape: Shape, pattern: Pattern): GuardRefusal | undefined {
  if (shape.kind === "any" || pattern.kind === "any" || isGuess(inferredFrom(shape))) return undefined;
  const here = (reason?: string): GuardRefusal => ({
    path: [],
    sentence: mismatch(describeExpected(typeOfPattern(pattern)), describeShape(shape), reason),
  });
  if (shape.kind === "union") return shape.members.every((each) => isRefused(each, pattern)) ? here() : undefined;
  // The wire turns `undefined` into `null`.
  if (isAbsent(shape)) return takesAbsence(pattern) || !refusalOf(nullShape, pattern) ? undefined : here();
  // What EJSON makes of the other kinds depends on the version and on the registered types.
  if (["function", "set", "map"].includes(shape.kind) || (shape.kind === "builtin" && shape.name !== "Date"))
    return undefined;
  switch (pattern.kind) {
    case "absent":
      return here();
    case "scalar": {
      const isOutOfJson = shape.kind === "constant" && typeof shape.value === "number" && !Number.isFinite(shape.value);
      const isNever = judgeValue(shape, pattern.type, { mode: "strict" }).verdict === "never";
      return isNever && !isOutOfJson ? here() : undefined;
    }
    case "array":
      // An array of a wrong type may be empty, and an object may be of a class that extends `Array`.
      if (shape.kind === "array" || (shape.kind === "object" && !shape.exact && shape.name)) return undefined;
      if (shape.kind !== "tuple") return here();
      return gravest(shape.elements.map((each, index) => under(index, refusalOf(each, pattern.element))));
    case "object":
      return shape.kind === "object" ? objectRefusal(shape, pattern, here) : here();
    case "property": {
      const field = shape.kind === "object" && shape.exact ? shape.fields.get(pattern.key) : undefined;
      if (field) return under(pattern.key, refusalOf(field.shape, pattern.pattern));
      const isLacking = lacks(shape, pattern.key) && !takesAbsence(pattern.pattern);
      if (!isLacking) return undefined;
      return here(shape.kind === "object" ? lackReason(pattern.key, shape.fields.keys()) : undefined);
    }
    case "oneOf": {
      const refusals = pattern.choices.map((choice) => refusalOf(shape, choice));
      if (refusals.includes(undefined)) return undefined;
      const inner = refusals.filter((refusal) => refusal?.path.length);
      return inner.find((refusal) => refusal?.isDoubtful) ?? (inner.length === 1 ? inner[0] : here());
    }
    case "allOf":
      return gravest(pattern.parts.map((part) => refusalOf(shape, part)));
  }
}

export function isAbsent(shape: Shape): boolean {
  return shape.kind === "constant" && shape.value === undefined;
}

function isRefused(shape: Shape, pattern: Pattern): boolean {
  const refusal = refusalOf(shape, pattern);
  return refusal !== undefined && !refusal.isDoubtful;
}

function objectRefusal(
  shape: ObjectShape,
  { fields, isOpen }: ObjectPattern,
  here: (reason: string) => GuardRefusal,
): GuardRefusal | undefined {
  // The wire drops a key that holds `undefined` or a function.
  const sent = new Map([...shape.fields].filter(([, each]) => !isAbsent(each.shape) && each.shape.kind !== "function"));
  const required = [...fields].filter(([, { optional }]) => !optional).map(([key]) => key);
  const strangers = isOpen ? [] : [...sent].filter(([key, { optional }]) => !optional && !fields.has(key));
  const missing = required.filter((key) => !shape.fields.has(key));
  const otherKeys = [...shape.fields.keys()].filter((key) => !fields.has(key));
  const lack = missing[0] === undefined ? undefined : here(lackReason(missing[0], otherKeys));
  if (!shape.exact) {
    // Such an object may have gained and lost keys since it was made, so only an altogether different one is refused.
    const isDifferent = [...shape.fields.keys()].every((key) => !fields.has(key));
    return isDifferent && strangers.some(([, field]) => !mayBeAbsent(field.shape)) ? lack : undefined;
  }
  const unused = [...fields.keys()].filter((key) => !shape.fields.has(key));
  const unknownKeys = strangers.map(
    ([key, field]): GuardRefusal => ({
      path: [key],
      sentence: `check() refuses the ${unknownMessage("key", key, nearest(key, unused))}`,
      isDoubtful: mayBeAbsent(field.shape),
    }),
  );
  const wrong = [...fields].map(([key, { pattern, optional }]) => {
    const field = (optional ? sent : shape.fields).get(key);
    return field && !(optional && mayBeAbsent(field.shape)) ? under(key, refusalOf(field.shape, pattern)) : undefined;
  });
  return gravest([...unknownKeys, lack, ...wrong]);
}

function mayBeAbsent(shape: Shape): boolean {
  return (
    shape.kind === "any" || isGuess(inferredFrom(shape)) || (shape.kind === "union" && shape.members.some(isAbsent))
  );
}

function lacks(shape: Shape, key: string): boolean {
  if (shape.kind === "object") return shape.exact && !(key in {});
  const isMember = ["", 0, [], new Date(0)].some((sample) => key in Object(sample));
  return !isMember && !/^\d+$/.test(key);
}

function under(key: string | number, refusal: GuardRefusal | undefined): GuardRefusal | undefined {
  return refusal && { ...refusal, path: [key, ...refusal.path] };
}

function gravest(refusals: readonly (GuardRefusal | undefined)[]): GuardRefusal | undefined {
  return refusals.find((each) => each && !each.isDoubtful) ?? refusals.find(Boolean);
}

/** In JavaScript, the type of a property, a parameter or a reassigned variable only tells what it held at first. */
function isGuess(expression: ts.Node | undefined): boolean {
  if (!expression || !isInJavaScript(expression)) return false;
  const node = unwrap(expression);
  if (ts.isAccessExpression(node)) return true;
  const held = initializerOf(node);
  if (held) return isGuess(held);
  const declaration = declarationOf(node);
  return declaration !== undefined && (!ts.isVariableDeclaration(declaration) || assignmentsTo(declaration).length > 0);
}
