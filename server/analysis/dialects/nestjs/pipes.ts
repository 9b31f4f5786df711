import * as ts from "typescript/ast";
import type { Checker, Type } from "typescript/sync";
import { anyShape, type Shape } from "../../../../shared/analysis.js";
import { formsOf, partsUnder, propertyOf } from "../../checker/members.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope, type Value } from "../../flow/values/value.js";
import type { Entry } from "../../index/records.js";
import type { Plain } from "../../signatures/callable.js";
import { keyReadsOf } from "../../signatures/key-reads.js";
import type { PlainParameter } from "../../signatures/plain-signatures.js";
import { typeAtOrigin } from "../../signatures/type-origins.js";
import { decorationsOf } from "../../sites/decorations.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { type Enhancer, enhancersOf, pipeAt } from "./enhancers.js";
import { rulesOfField } from "./fields.js";
import { validationGuard } from "./validation.js";

type Pipe = Extract<Enhancer, { kind: "pipe" }>;

/** A handler as it is after pipes, guards and interceptors, which may convert its payload, add to it or refuse it. */
export function callableBehindPipes(snapshot: Snapshot, entry: Entry, handler: Value): Plain | undefined {
  const callable = snapshot.callables.asDeclared(entry);
  if (callable.kind !== "plain" || handler.kind !== "function") return undefined;
  const enhancers = enhancersOf(snapshot, handler.node);
  const overloads = callable.overloads.map((overload) => ({
    ...overload,
    parameters: overload.parameters.map((each) => enhanced(snapshot, each, enhancers)),
  }));
  // Even a plain `ValidationPipe` makes instances, which have the defaults and the methods of their class.
  const mayGetOtherValues =
    enhancers.some(({ kind }) => kind !== "pipe") ||
    [...handler.node.parameters].some((parameter) =>
      [...enhancers, ...pipesOn(snapshot.evaluation, parameter)].some(
        (each) => each.kind === "pipe" && (each.converts === "payload" || mayHoldClass(parameter)),
      ),
    );
  return { ...callable, overloads, mayGetOtherValues };
}

export const convertedByPipe = "a pipe may convert the payload";

export function isBehindOwnPipe(snapshot: Snapshot, { site, name: { handler } }: Entry): boolean {
  if (!site.rule.decorator || handler?.value?.kind !== "function") return false;
  return enhancersOf(snapshot, handler.value.node).some((each) => each.kind === "pipe" && each.converts === "payload");
}

function mayHoldClass({ type }: ts.ParameterDeclaration): boolean {
  return type !== undefined && ts.isTypeReferenceNode(type);
}

/** `@Payload(new ValidationPipe())`, and the same after a key. */
function pipesOn(evaluation: Evaluation, parameter: ts.Node | undefined): Enhancer[] {
  return decorationsOf(evaluation, parameter)
    .flatMap(({ args }) => args)
    .flatMap((given) => (evaluate(evaluation, given, topScope).kind === "constant" ? [] : [pipeAt(evaluation, given)]));
}

function enhanced(snapshot: Snapshot, parameter: PlainParameter, around: readonly Enhancer[]): PlainParameter {
  const { evaluation } = snapshot;
  const { declaration, picked } = parameter;
  const enhancers = [...around, ...pipesOn(evaluation, declaration)];
  const pipes = enhancers.filter((each) => each.kind === "pipe");
  if (pipes.some(({ converts }) => converts === "payload")) return { ...parameter, shape: anyShape };
  let shape = picked ? pickedShape(snapshot, parameter, around) : transformed(snapshot, parameter, pipes);
  if (shape.kind === "object" && enhancers.some(({ kind }) => kind === "guard"))
    shape = { ...shape, fields: new Map([...shape.fields].map(([key, field]) => [key, { ...field, optional: true }])) };
  const validating = pipes.filter(({ isSure }) => isSure);
  const isRead = pipes.length === enhancers.length && pipes.every(({ validates }) => validates);
  if (!declaration || !isRead || validating.length === 0) return { ...parameter, shape };
  const guard = validationGuard(evaluation, declaration, {
    convertsFields: pipes.some(({ converts }) => converts === "fields"),
    // An earlier pipe with `whitelist` may have dropped the other keys.
    forbidsOtherKeys: pipes.every(({ forbidsOtherKeys }) => forbidsOtherKeys),
  });
  return { ...parameter, shape, ...(guard && { guard }) };
}

/** The message of which several parameters each get one key. */
function pickedShape(snapshot: Snapshot, { shape, picked }: PlainParameter, around: readonly Enhancer[]): Shape {
  if (!picked || shape.kind !== "object") return shape;
  const fields = [...picked].map(([key, each]) => {
    const optional = shape.fields.get(key)?.optional ?? true;
    return [key, { optional, shape: enhanced(snapshot, each, around).shape }] as const;
  });
  return { ...shape, fields: new Map(fields) };
}

/** What a parameter takes where a `ValidationPipe` makes instances of its classes. */
function transformed(
  snapshot: Snapshot,
  { shape, origin, declaration }: PlainParameter,
  pipes: readonly Pipe[],
): Shape {
  if (!origin || !holdsObject(shape)) return shape;
  const read = (declaration ? keyReadsOf(snapshot.evaluation, declaration) : []).flatMap(({ key, isOptional }) =>
    isOptional ? [] : [key],
  );
  const loose = snapshot.types.ask([origin.node], (checker, [node]) =>
    loosened(
      { evaluation: snapshot.evaluation, checker, pipes },
      shape,
      typeAtOrigin(checker, node as ts.Node, origin),
      read,
    ),
  );
  return loose ?? shape;
}

function holdsObject(shape: Shape): boolean {
  if (shape.kind === "union") return shape.members.some(holdsObject);
  return shape.kind === "array" ? holdsObject(shape.element) : shape.kind === "object";
}

/** `read` has the keys that the handler itself relies on. */
function loosened(
  context: { readonly evaluation: Evaluation; readonly checker: Checker; readonly pipes: readonly Pipe[] },
  shape: Shape,
  type: Type | undefined,
  read: readonly string[] = [],
): Shape {
  const { evaluation, checker, pipes } = context;
  if (!type || !holdsObject(shape)) return shape;
  if (shape.kind === "union")
    return { ...shape, members: shape.members.map((each) => loosened(context, each, type, read)) };
  const forms = formsOf(checker, type);
  const under = (inner: Shape, key: string | number): Shape =>
    holdsObject(inner) ? loosened(context, inner, forms.flatMap((form) => partsUnder(checker, form, key))[0]) : inner;
  if (shape.kind === "array") return { ...shape, element: under(shape.element, 0) };
  if (shape.kind !== "object") return shape;
  const fields = [...shape.fields].map(([key, field]) => {
    const [declaration] = forms.flatMap((form) => propertyOf(checker, form, key)?.valueDeclaration?.resolve() ?? []);
    const rules = rulesOfField(evaluation, declaration);
    const touching = declaration && ts.isClassElement(declaration) ? pipes : [];
    const isSupplied =
      declaration !== undefined &&
      (ts.isPropertyDeclaration(declaration) ? !!declaration.initializer : ts.isClassElement(declaration));
    // Handlers often declare a whole entity, and are sent a part of it. So a key is needed only where something shows it.
    const isNeeded =
      read.includes(key) ||
      (rules.validators.length > 0 && touching.every(({ validates }) => validates)) ||
      (declaration !== undefined &&
        ts.findAncestor(declaration, ts.isParameterDeclaration) !== undefined &&
        ts.isTypeLiteralNode(declaration.parent));
    const optional = field.optional || isSupplied || !isNeeded || rules.isOptional || rules.isUnread;
    const isConverted = rules.isConverted || touching.some(({ converts }) => converts === "fields");
    return [key, { ...field, optional, shape: isConverted ? anyShape : under(field.shape, key) }] as const;
  });
  return { ...shape, fields: new Map(fields) };
}
