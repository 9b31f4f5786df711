// A listener gets every message, and picks a branch by its name. To learn what it does with one message, that message
// is bound to its parameter, so that the tests of the name are decided.

import * as ts from "typescript/ast";
import { anyShape, type FieldShape, type Shape } from "../../../shared/analysis.js";
import { shapeOfType } from "../checker/type-shapes.js";
import { alternativesIn, isNothing, orUndefined, undefinedShape, unionShape } from "../checker/unions.js";
import { asPassed, initializerOf } from "../flow/aliases.js";
import { decide, isSkipped } from "../flow/conditions.js";
import type { Evaluation } from "../flow/evaluation.js";
import { reachAlong } from "../flow/reach.js";
import { allUses, hopsTo, isOriginal, type Use } from "../flow/use.js";
import { usesOf, usesOfArgument } from "../flow/uses.js";
import { valueOfTerm } from "../flow/values/expressions.js";
import { enter } from "../flow/values/invocation.js";
import { type FunctionValue, type Term, topScope, unknown } from "../flow/values/value.js";
import type { Name, Site } from "../index/records.js";
import { afterName, termAtPosition } from "../sites/positions.js";
import { leaves } from "../syntax/conditions.js";
import { declarationOf } from "../syntax/lexical.js";
import { contains, hasSyntaxError, isInJavaScript, nodeAt, parametersOf, unwrap } from "../syntax/nodes.js";
import type { Place } from "../syntax/place.js";
import { type Mismatch, mismatchOf } from "./assignability.js";
import { sentShapes } from "./call-arguments.js";
import type { CallContext } from "./callables.js";
import { throughJson } from "./json-transport.js";
import { type Objection, objectionTo, partOf, valueOfShape } from "./objections.js";

/** One message as one listener gets it. */
export interface Delivery {
  /** The listener, in the scope of this call of it. */
  readonly listener: FunctionValue;
  readonly args: readonly Shape[];
  /** The argument that holds the message, and the keys under which it does: `["data"]` in an event. */
  readonly position: number;
  readonly envelope: readonly string[];
  /** Whether a node stands in the `case` of another name. To decide each of a hundred for each message takes too long. */
  isAside(node: ts.Node): boolean;
}

/** The part of a message that contradicts the type of a parameter or a variable which gets it. */
export interface Contradiction extends Mismatch {
  readonly declaration: ts.Node;
}

type Holder = ts.ParameterDeclaration | ts.VariableDeclaration;

/** How many calls deep a message is followed in search of types. */
const maximumDepth = 4;

/** The message that a call sends under one of its names, as it arrives. */
export function sentMessage(context: CallContext, site: Site, name: Name): { term: Term; shape: Shape } | undefined {
  const given = termAtPosition(context.evaluation, name.args, site.rule.name ?? 0);
  const term = given && chosenBranch(context.evaluation, given);
  if (term && mayChangeOnItsWay(context.evaluation, site, term)) return undefined;
  const [shape] = term
    ? throughJson(context.evaluation.files, sentShapes(context, site, { items: [term], rest: undefined })).known
    : [];
  return term && shape && { term, shape };
}

/** A wrapper may hand a message to a function that adds to it, as `stamp(message)`, before it sends it. */
function mayChangeOnItsWay(evaluation: Evaluation, { steps }: Site, term: Term): boolean {
  const parameters: ts.Node[] = [];
  asPassed(term, (reference) => {
    parameters.push(declarationOf(reference) ?? reference);
    return true;
  });
  const isSent = (use: Use): boolean => use.kind === "passed" && steps.some(({ call }) => call === use.call);
  const mayChange = (use: Use): boolean =>
    isOriginal(use) && (use.kind === "changed" || (use.kind === "escapes" && use.path.length === 0));
  return parameters.some((parameter) =>
    allUses(usesOf(evaluation, parameter, topScope), (use) => !isSent(use)).some(mayChange),
  );
}

/** In a wrapper, `message.type === "edit" ? { ...message, index } : message` is decided by the caller's message. */
function chosenBranch(evaluation: Evaluation, term: Term): Term {
  const passed = asPassed(term);
  if (!passed.node) return term;
  const { scope } = passed;
  const variable = declarationOf(passed.node);
  const held = unwrap(initializerOf(passed.node) ?? passed.node);
  const truth = ts.isConditionalExpression(held) ? decide(evaluation, held.condition, scope).truth : undefined;
  if (!ts.isConditionalExpression(held) || truth === undefined) return term;
  const isChanged = variable && allUses(usesOf(evaluation, variable, scope)).some(({ kind }) => kind === "changed");
  return isChanged ? term : { node: truth ? held.whenTrue : held.whenFalse, scope };
}

/** Nothing where the registration's listener is not one function that can be read. */
export function deliveryTo(
  { evaluation }: CallContext,
  { rule, args, names }: Site,
  name: string,
  message: Shape,
): Delivery | undefined {
  const term = termAtPosition(evaluation, args, rule.handler ?? afterName(rule));
  const fn = term && valueOfTerm(evaluation, term);
  if (fn?.kind !== "function" || rule.compared === undefined || hasSyntaxError(fn.node)) return undefined;
  const [index, ...envelope] = String(rule.compared).split(".");
  const position = Number(index);
  const shapes = [...Array<Shape>(position).fill(anyShape), envelope.reduceRight(packedUnder, message)];
  const items = shapes.map((shape) => ({ value: valueOfShape(shape, fn.node) }));
  const scope = enter(fn, { items, rest: unknown }, fn.node, fn.scope);
  const aside = new Set(names.flatMap(({ text, place }) => (text === name ? otherClauses(evaluation, place) : [])));
  const isAside = (node: ts.Node): boolean => ts.findAncestor(node, (outer) => aside.has(outer)) !== undefined;
  return { listener: { ...fn, scope }, args: shapes, position, envelope, isAside };
}

/** The clauses that a `switch` passes by, where it picks the label at a place. */
function otherClauses({ files }: Evaluation, { file, start }: Place): ts.Node[] {
  const tree = files.tree(file);
  const label = tree && nodeAt(tree, start);
  const own = ts.findAncestor(label, ts.isCaseClause);
  if (!label || !own || !contains(own.expression, label)) return [];
  const clauses = [...(own.parent as ts.CaseBlock).clauses];
  const last = clauses.find(({ pos, statements }) => pos >= own.pos && leaves(statements.at(-1)));
  return clauses.filter(({ pos }) => pos < own.pos || (last !== undefined && pos > last.pos));
}

function packedUnder(shape: Shape, key: string): Shape {
  const field = (name: string): [string, FieldShape] => [name, { shape: anyShape, optional: false }];
  const ofEvent = ["origin", "source", "ports", "type", "target", "isTrusted"].map(field);
  return { kind: "object", exact: true, fields: new Map([...ofEvent, [key, { shape, optional: false }]]) };
}

/** What the listener's code has against the message. Its path starts at the message. */
export function objectionToMessage(
  { evaluation }: CallContext,
  delivery: Delivery,
  name: string,
): Objection | undefined {
  const { listener, args, position } = delivery;
  const objection = objectionTo(evaluation, listener, args, position, { isAside: delivery.isAside });
  const path = objection && withinEnvelope(delivery, objection.path);
  if (!objection || !path) return undefined;
  // A branch that throws whatever its message carries, as one that is yet to be written does, is no fault of the sender.
  const part = objection.path.reduce((shape: Shape | undefined, key) => shape && partOf(shape, key), args[position]);
  return part?.kind === "constant" && part.value === name ? undefined : { ...objection, path };
}

function withinEnvelope<Key>({ envelope }: Delivery, path: readonly Key[]): Key[] | undefined {
  return envelope.every((key, index) => key === path[index]) ? path.slice(envelope.length) : undefined;
}

/** The first type on the message's way that it contradicts: the listener's own, or that of a function which it calls. */
export function contradictionOf(context: CallContext, delivery: Delivery, name: string): Contradiction | undefined {
  const { evaluation } = context;
  const { listener, args, position } = delivery;
  const partAt = ({ path }: Use): Shape | undefined =>
    path.reduce((shape: Shape | undefined, key) => shape && partOf(shape, key), args[position]);
  const isFollowed = (use: Use): boolean =>
    use.likeness === "same" && !delivery.isAside(use.node) && partAt(use) !== undefined;
  const goesOn = (use: Use): boolean =>
    isFollowed(use) &&
    (use.kind !== "passed" || (hopsTo(use).length <= maximumDepth && !!reachAlong(evaluation, use.node, use)));
  const uses = allUses(usesOfArgument(evaluation, listener, position), goesOn);
  if (uses.some(({ kind, node, scope }) => kind === "changed" && !isSkipped(evaluation, node, scope))) return undefined;
  const holders = uses.flatMap((use) => {
    const path = isFollowed(use) && use.packed.length === 0 ? withinEnvelope(delivery, use.path) : undefined;
    return path ? typedHoldersAt(use, path.length === 0).map((holder) => ({ ...holder, use, path })) : [];
  });
  const seen = new Set<ts.Node>();
  for (const { declaration, at, use, path } of holders) {
    const part = partAt(use);
    if (!part || seen.has(at) || (use.defaults.length > 0 && isNothing(part))) continue;
    seen.add(at);
    if (!reachAlong(evaluation, at, use)) continue;
    const target = declaredShape(context, declaration);
    const options = { checksNull: context.types.checksNull(declaration), lenient: true };
    const found = mismatchOf(part, path.length === 0 ? memberNamed(target, part, name) : target, options);
    // A flag that is left out is as good as `false`.
    const isUnsetFlag = part === undefinedShape && !mismatchOf({ kind: "constant", value: false }, target, options);
    if (found && !isUnsetFlag) return { ...found, path: [...path, ...found.path], declaration };
  }
  return undefined;
}

/** The typed parameter that a use hands its value to, and the one or the variable that holds a whole message there. */
function typedHoldersAt(use: Use, isWhole: boolean): { declaration: Holder; at: ts.Node }[] {
  const [callee, rival] = new Set(use.kind === "passed" ? use.next().map(({ fn }) => fn) : []);
  // Behind `bind`, an argument gets to another parameter than the one at its position.
  const taker =
    use.kind === "passed" && callee && callee !== use.fn && !rival ? parametersOf(callee)[use.position] : undefined;
  const isTaken = taker?.type && !taker.dotDotDotToken && use.next().some(({ node }) => holderOf(node) === taker);
  const own = isWhole ? holderOf(use.node) : undefined;
  // The type of `const message = event.data` is that which the event, or a cast, has been given.
  const isTyped = own && (own.type || !isInJavaScript(own));
  return [
    ...(isTyped ? [{ declaration: own, at: own }] : []),
    ...(isTaken ? [{ declaration: taker, at: use.node }] : []),
  ];
}

function holderOf(node: ts.Node): Holder | undefined {
  const declaration = ts.isBindingPattern(node) ? node.parent : declarationOf(unwrap(node));
  if (declaration && ts.isParameterDeclaration(declaration))
    return declaration.dotDotDotToken ? undefined : declaration;
  return declaration && ts.isVariableDeclaration(declaration) ? declaration : undefined;
}

function declaredShape({ types }: CallContext, declaration: Holder): Shape {
  const shape = types.ask([declaration.name], (checker, [node]) =>
    shapeOfType(checker, checker.getTypeAtLocation(node as ts.Node), { target: true, checksNull: true }),
  );
  const isOptional =
    ts.isParameterDeclaration(declaration) && (declaration.questionToken ?? declaration.initializer) !== undefined;
  return shape && isOptional ? orUndefined(shape) : (shape ?? anyShape);
}

/**
 * The members of a declared union that have this name. One type for all messages, as `{ type: string; id: number }` is,
 * often asks for keys that only some of them need, so there none is required.
 */
function memberNamed(declared: Shape, message: Shape, name: string): Shape {
  const isName = (shape: Shape): boolean => shape.kind === "constant" && shape.value === name;
  const keys =
    message.kind === "object" ? [...message.fields].flatMap(([key, { shape }]) => (isName(shape) ? key : [])) : [];
  const members = alternativesIn(declared).filter((member) => !isNothing(member));
  const named = members.filter(
    (member) => member.kind === "object" && keys.some((key) => isName(member.fields.get(key)?.shape ?? anyShape)),
  );
  if (named.length > 0) return unionShape(named);
  const [only, other] = members;
  if (only?.kind !== "object" || other || keys.length === 0) return anyShape;
  const fields = [...only.fields].filter(([key]) => !keys.includes(key));
  return {
    ...only,
    fields: new Map(fields.map(([key, { shape }]) => [key, { shape: orUndefined(shape), optional: true }])),
  };
}
