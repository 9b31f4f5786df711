// The payloads that a `ValidationPipe` surely refuses for a parameter whose type is a class.

import * as ts from "typescript/ast";
import { describeShape, misspellingHint, type ObjectShape, type Shape } from "../../../../shared/analysis.js";
import { alternativesIn, isNothing, undefinedShape } from "../../checker/unions.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { baseOf, ownConstructor } from "../../flow/values/classes.js";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope } from "../../flow/values/value.js";
import type { Guard, GuardRefusal } from "../../signatures/plain-signatures.js";
import { classesOf, decorationsOf } from "../../sites/decorations.js";
import { declarationOf } from "../../syntax/lexical.js";
import { hasModifier, keyText, nameNode } from "../../syntax/nodes.js";
import { type FieldRules, onlyDescribes, rulesOfField, type Wanted } from "./fields.js";

interface Field extends FieldRules {
  readonly key: string;
  readonly hasDefault: boolean;
}

export interface Validation {
  readonly convertsFields: boolean;
  readonly forbidsOtherKeys: boolean;
}

export function validationGuard(
  evaluation: Evaluation,
  parameter: ts.ParameterDeclaration,
  { convertsFields, forbidsOtherKeys }: Validation,
): Guard | undefined {
  const classes = readableClasses(evaluation, parameter.type);
  const members = classes.flatMap(({ members }) => [...members]);
  const keys = members.map((each) => keyText(nameNode(each)));
  const fields = members.flatMap((member, index): Field[] => {
    const key = keys[index];
    // Which decorators count for a field that is declared again depends on class-validator's version.
    if (key === undefined || keys.indexOf(key) !== keys.lastIndexOf(key)) return [];
    if (!ts.isPropertyDeclaration(member) || hasModifier(member, ts.SyntaxKind.StaticKeyword)) return [];
    const rules = rulesOfField(evaluation, member);
    const isConverted = rules.isConverted || convertsFields;
    return rules.isUnread ? [] : [{ ...rules, key, isConverted, hasDefault: member.initializer !== undefined }];
  });
  const [owner] = classes;
  if (!owner || fields.every(({ validators }) => validators.length === 0)) return undefined;
  const isClosed = forbidsOtherKeys && fields.length === members.filter((each) => !ts.isMethodDeclaration(each)).length;
  const refusalOfOne = (shape: Shape): GuardRefusal | undefined =>
    shape.kind !== "object"
      ? undefined
      : (fields.map((field) => refusalOfField(shape, field, keys)).find(Boolean) ??
        (isClosed ? refusalOfOtherKey(shape, keys, owner) : undefined));
  return {
    refusalOf(shape) {
      const refusals = alternativesIn(shape).map(refusalOfOne);
      return refusals.includes(undefined) ? undefined : refusals[0];
    },
  };
}

/** The class that the compiler records for a type, and its bases. None where code that is not read helps to make it. */
function readableClasses(evaluation: Evaluation, type: ts.Node | undefined): ts.ClassLikeDeclaration[] {
  const name = type && ts.isTypeReferenceNode(type) ? type.typeName : undefined;
  if (!name || !ts.isIdentifier(name) || isImportedAsType(declarationOf(name) ?? name)) return [];
  const value = evaluate(evaluation, name, topScope);
  const classes = value.kind === "class" ? classesOf(evaluation, value.node) : [];
  const isPlain = (node: ts.ClassLikeDeclaration): boolean =>
    !ownConstructor(node) &&
    decorationsOf(evaluation, node).every(onlyDescribes) &&
    (baseOf(evaluation, { kind: "class", node, scope: topScope })?.kind ?? "class") === "class";
  return classes.every(isPlain) ? classes : [];
}

function isImportedAsType(declaration: ts.Node): boolean {
  const clause = ts.findAncestor(declaration, ts.isImportClause);
  return clause !== undefined && [clause, declaration].some((node) => /^type\s/.test(node.getText()));
}

function refusalOfField(
  payload: ObjectShape,
  { key, validators, isOptional, isConverted, hasDefault }: Field,
  declaredKeys: readonly (string | undefined)[],
): GuardRefusal | undefined {
  const sent = payload.fields.get(key);
  if (!sent && !payload.exact) return undefined;
  const values = [...(sent ? alternativesIn(sent.shape) : []), ...(!sent || sent.optional ? [undefinedShape] : [])];
  const isRefused = (value: Shape, wanted: Wanted): boolean => {
    if (value.kind === "constant" && value.value === undefined) return !isOptional && !hasDefault;
    return !isConverted && (isNothing(value) ? !isOptional : !mayBe(value, wanted));
  };
  const validator = validators.find(({ wanted }) => values.every((value) => isRefused(value, wanted)));
  if (!validator) return undefined;
  const { name, node: at } = validator.decoration;
  const refuses = `@${name}() refuses`;
  if (sent)
    return { path: [key], sentence: `${refuses} ${describeShape(sent.shape)}; it wants ${validator.wanted}`, at };
  const strangers = [...payload.fields.keys()].filter((each) => !declaredKeys.includes(each));
  return {
    path: [],
    sentence: `it lacks ${JSON.stringify(key)}${misspellingHint(key, strangers)}, which ${refuses}`,
    at,
  };
}

function mayBe(value: Shape, wanted: Wanted): boolean {
  // An object that is not written out may be of any class, and a type such as `{}` holds primitives too.
  if (wanted === "a value" || value.kind === "any" || (value.kind === "object" && !value.exact)) return true;
  const type = value.kind === "constant" ? typeof value.value : value.kind === "primitive" ? value.name : value.kind;
  if (wanted === "an array") return type === "array" || type === "tuple";
  if (wanted === "an integer") return value.kind === "constant" ? Number.isInteger(value.value) : type === "number";
  return wanted === `a ${type}`;
}

function refusalOfOtherKey(
  payload: ObjectShape,
  declaredKeys: readonly (string | undefined)[],
  owner: ts.ClassLikeDeclaration,
): GuardRefusal | undefined {
  // JSON leaves out a key whose value is `undefined`.
  const arrives = (value: Shape): boolean =>
    value.kind !== "any" && !(value.kind === "constant" && value.value === undefined);
  const [key] =
    [...payload.fields].find(
      ([each, { shape, optional }]) =>
        !declaredKeys.includes(each) &&
        !(each in Object.prototype) &&
        !optional &&
        alternativesIn(shape).every(arrives),
    ) ?? [];
  if (key === undefined || !payload.exact) return undefined;
  const sentence = `${owner.name?.text} has no such field, which forbidNonWhitelisted refuses`;
  return { path: [key], sentence, at: owner.name ?? owner };
}
