import * as ts from "typescript/ast";
import type { Evaluation } from "../flow/evaluation.js";
import { completeValueOf } from "../flow/sources.js";
import { evaluate, valueOfTerm } from "../flow/values/expressions.js";
import { propertiesOf } from "../flow/values/members.js";
import { concatenate } from "../flow/values/operators.js";
import {
  alternatives,
  constant,
  derivedFrom,
  mapAlternatives,
  needOf,
  type Scope,
  type Term,
  type Terms,
  union,
  unknown,
  type Value,
} from "../flow/values/value.js";
import type { Name, Route } from "../index/records.js";
import { isUnterminated, keyText, nameNode, unwrap, withWrapping } from "../syntax/nodes.js";
import { comparedNames } from "./comparisons.js";
import type { ScanContext } from "./context.js";
import { nameKeysOf } from "./dialect.js";
import { sentNames } from "./message-names.js";
import { afterName, termAtPosition } from "./positions.js";

/** A name that the registry's method is given, and what it stores under it. */
export interface Naming {
  readonly value: Value;
  readonly term: Term | undefined;
  readonly handler: Term | undefined;
  /** The key that gives the name, in a table, or the operand of a comparison. */
  readonly key?: ts.Node | undefined;
  /** The property of a message that a listener compares with the name. */
  readonly nameKey?: string | undefined;
  /** Whether another name of the same message may be the one that counts. */
  readonly isOneOfSeveral?: boolean;
  /** The arguments that hold for this name, where they are not those of the call. */
  readonly args?: Terms;
  readonly member?: Name["member"];
}

/** The arguments come back with the name in its place, also where the handler's own name stands in for it. */
export function namingsOf(context: ScanContext, route: Route, passed: Terms): { namings: Naming[]; args: Terms } {
  const { evaluation } = context;
  const { rule } = route;
  const nameKeys = nameKeysOf(route);
  if (rule.compared !== undefined) {
    const listener = termAtPosition(evaluation, passed, rule.handler ?? afterName(rule));
    return {
      namings: comparedNames(
        evaluation,
        listener ? valueOfTerm(evaluation, listener) : unknown,
        rule.compared,
        nameKeys,
      ),
      args: passed,
    };
  }
  if (rule.service)
    return {
      namings: context.code.flatMap((code) => code.serviceNamings?.(context, route, passed) ?? []),
      args: passed,
    };
  if (rule.fixedName !== undefined) {
    const value = constant(rule.fixedName);
    const args: Terms = { items: [{ value }, ...passed.items], rest: passed.rest };
    return {
      namings: [{ value, term: undefined, handler: rule.role === "registration" ? args.items[1] : undefined }],
      args,
    };
  }
  const term = termAtPosition(evaluation, passed, rule.name ?? 0);
  if (nameKeys && rule.role !== "registration") return { namings: sentNames(context, route, term), args: passed };
  const given = term ? nameValueOf(evaluation, term) : unknown;
  if (rule.keys)
    return { namings: alternatives(given).flatMap((table) => keysOf(evaluation, table, term)), args: passed };
  const own = rule.ownName ? ownName(context, given) : undefined;
  const args: Terms = own ? { items: [{ value: own }, ...passed.items], rest: passed.rest } : passed;
  const handler =
    rule.role === "registration" ? termAtPosition(evaluation, args, rule.handler ?? afterName(rule)) : undefined;
  return { namings: [{ value: own ?? given, term, handler }], args };
}

/** A name that waits for a parameter is left to that function's callers. Any other is looked for at its sources. */
export function nameValueOf(evaluation: Evaluation, term: Term): Value {
  const value = valueOfTerm(evaluation, term);
  const complete = needOf(value) ? value : completeValueOf(evaluation, value);
  return complete !== value && isKnownName(complete) ? withoutSpelling(complete) : value;
}

/** A rename cannot tell what else relies on a string that reaches a site through a container, so it must not change it. */
export function withoutSpelling(value: Value): Value {
  return mapAlternatives(value, (each) => (each.kind === "constant" ? constant(each.value) : each));
}

export function keysOf(evaluation: Evaluation, table: Value, term: Term | undefined): Naming[] {
  const { known, rest } = propertiesOf(evaluation, table);
  const namings = [...known.values()].map(
    ({ key, origin, keyNode, term: handler }): Naming => ({
      value: constant(key, origin),
      term,
      handler,
      key: keyNode,
    }),
  );
  return rest
    ? [...namings, { value: rest.kind === "text" ? rest : derivedFrom(rest), term: undefined, handler: undefined }]
    : namings;
}

function ownName(context: ScanContext, value: Value): Value | undefined {
  const [wrapped] = context.code.flatMap((code) => code.unwrapHandler?.(context.evaluation, value) ?? []);
  if (wrapped) return ownName(context, wrapped) ?? unknown;
  if (value.kind !== "function") return undefined;
  const { parent } = withWrapping(value.node);
  const isNamedByHolder = ts.isVariableOrPropertyDeclaration(parent) || ts.isPropertyAssignment(parent);
  const name = keyText(nameNode(value.node) ?? (isNamedByHolder ? parent.name : undefined));
  return name === undefined || value.bound ? unknown : constant(name);
}

export function isKnownName(value: Value): boolean {
  return alternatives(value).every((each) => each.kind === "constant");
}

/** The names that the types of an expression's parts allow, where the source does not give its value. */
export function declaredNames(
  context: ScanContext,
  node: ts.Node,
  scope: Scope,
): { value: Value; enumerated: boolean } {
  let enumerated = false;
  const read = (part: ts.Node): Value => {
    const value = evaluate(context.evaluation, part, scope);
    const inner = unwrap(part);
    if (isKnownName(value) || isUnterminated(inner)) return value;
    if (ts.isTemplateExpression(inner)) {
      return [...inner.templateSpans].reduce<Value>(
        (text, span) => concatenate(concatenate(text, read(span.expression)), constant(span.literal.text)),
        constant(inner.head.text),
      );
    }
    if (ts.isBinaryExpression(inner) && inner.operatorToken.kind === ts.SyntaxKind.PlusToken && value.kind === "text") {
      return concatenate(read(inner.left), read(inner.right));
    }
    const literals = isPlainParameter(value) ? undefined : context.types.literalsAt(part);
    enumerated ||= literals?.enumerated === true;
    return literals ? union(literals.values.map((literal) => constant(literal))) : value;
  };
  return { value: read(node), enumerated };
}

/** The commonest unknown name needs no question to the checker. */
function isPlainParameter(value: Value): boolean {
  if (value.kind !== "opaque" || value.parent || value.root.kind !== "variable") return false;
  const { declaration } = value.root.need;
  return declaration.type?.kind === ts.SyntaxKind.StringKeyword;
}
