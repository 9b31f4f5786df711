import * as ts from "typescript/ast";
import type { Shape } from "../../../shared/analysis.js";
import { alternativesIn, isNothing, orUndefined } from "../checker/unions.js";
import { asPassed } from "../flow/aliases.js";
import type { Evaluation } from "../flow/evaluation.js";
import type { Use, UseOfKind } from "../flow/use.js";
import { anyKey, argumentsObjectsOf, usesOf } from "../flow/uses.js";
import { assignmentsTo } from "../flow/values/mutation.js";
import { changesTo } from "../flow/values/tables.js";
import type { FunctionValue } from "../flow/values/value.js";
import { conditionsOver } from "../syntax/conditions.js";
import { holdsPart } from "../syntax/control-flow.js";
import { declarationOf } from "../syntax/lexical.js";
import type { FunctionNode } from "../syntax/nodes.js";
import { contains, hasModifier, isInJavaScript, keyText, parametersOf, unwrap, withWrapping } from "../syntax/nodes.js";
import { returnedBy } from "../syntax/returns.js";
import { isDemand, patternDemand } from "./demands.js";
import type { PlainParameter, PlainSignature } from "./plain-signatures.js";
import { hasUnreadType } from "./plain-signatures.js";

/** What is known of a function that handles calls, with the parameters that the registry fills in. */
export interface Handler {
  readonly overloads: readonly PlainSignature[];
  /** The innermost function, behind any wrappers. */
  readonly implementation: FunctionValue | undefined;
  /** The functions that stand in front of it, outermost first. */
  readonly wrappers: readonly FunctionValue[];
  readonly checksNull: boolean;
}

/** Reads the function that an expression in a wrapper names. The registry fills in its first `injected` parameters. */
export type ReadCallee = (callee: ts.Node, injected: number) => Handler | undefined;

/** A parameter as the function's body treats it. */
interface Traced {
  readonly parameter: PlainParameter;
  readonly isInjected: boolean;
  readonly uses: readonly Use[];
  readonly handovers: readonly Passing[];
}

type Passing = UseOfKind<"passed">;

/**
 * Completes a function's signature from its code. A parameter whose type says nothing takes that of the place that it
 * is passed to, or else what its pattern demands.
 */
export function completeSignature(
  evaluation: Evaluation,
  fn: FunctionValue,
  signature: PlainSignature,
  injected: number,
  checksNull: boolean,
  readCallee: ReadCallee,
): Handler {
  const declared = parametersOf(fn.node);
  const traced = signature.parameters.map((parameter, index): Traced => {
    const { declaration, rest } = parameter;
    const isOwn = declaration ? declared.includes(declaration) : rest && declared.length === 0;
    const starts = !isOwn
      ? []
      : declaration
        ? ts.isIdentifier(declaration.name)
          ? [declaration]
          : []
        : argumentsObjectsOf(fn.node);
    const uses = starts.flatMap((start) => usesOf(evaluation, start, fn.scope));
    const handovers = uses.filter(isUnchangedArgument).filter(({ isSpread }) => isSpread === rest);
    return { parameter, isInjected: index < injected && !rest, uses, handovers };
  });
  const targets = new Map<ts.Node, Handler | undefined>();
  const targetOf = (handover: Passing): Handler | undefined => {
    if (!targets.has(handover.call))
      targets.set(handover.call, readCallee(handover.callee, injectedInto(handover, traced, injected)));
    return targets.get(handover.call);
  };
  const forward = forwardOf(fn, traced);
  const contributors: Handler[] = [];
  const parameters = traced.flatMap((each): readonly PlainParameter[] => {
    const { parameter } = each;
    if (each.isInjected || parameter.shape.kind !== "any") return [parameter];
    const taken = takenOver(fn, each, traced, targetOf);
    if (!taken) return [withDemand(fn, parameter)];
    contributors.push(taken.target);
    const [arrival] = taken.parameters;
    if (parameter.rest || !arrival) return taken.parameters;
    const isForwarded = taken.handover.call === forward?.call;
    // An ordinary handler has chosen its own names, which a wrapper cannot do.
    const name = (isForwarded ? arrival.name : undefined) ?? parameter.name;
    if (arrival.shape.kind !== "any") return [{ ...merged(parameter, arrival), name }];
    return [{ ...withDemand(fn, parameter), name, reachesUnreadType: hasUnreadType(arrival) }];
  });
  const inner = forward && targetOf(forward);
  const [innerSignature, rival] = inner?.overloads ?? [];
  const results = forward && innerSignature && !rival ? resultsThrough(fn, forward, innerSignature) : [];
  // A handler that declares nothing shows no interest in what it is sent, behind a wrapper as anywhere else.
  const ignoresAll = injected > 0 && innerSignature?.parameters.length === 0 && parameters.length <= injected;
  return {
    overloads: [
      { ...signature, parameters: ignoresAll ? [] : parameters, results: [...(signature.results ?? []), ...results] },
    ],
    implementation: inner?.implementation ?? fn,
    wrappers: inner?.implementation ? [fn, ...inner.wrappers] : [],
    checksNull: checksNull && contributors.every((each) => each.checksNull),
  };
}

/** How many leading arguments of a call are those that the registry fills in. */
function injectedInto({ args, call }: Passing, traced: readonly Traced[], injected: number): number {
  let count = 0;
  for (; count < args.length; count++) {
    const isHere = (each: Passing): boolean => each.call === call && each.position === count && !each.packed.length;
    const index = traced.findIndex(({ handovers }) => handovers.some(isHere));
    if (traced[index]?.parameter.rest) return count + Math.max(0, injected - index);
    if (!traced[index]?.isInjected) break;
  }
  return count;
}

/** The one call that makes a function a wrapper: of a function that it was handed, or with all its arguments. */
function forwardOf(fn: FunctionValue, traced: readonly Traced[]): Passing | undefined {
  const isHandedIn = ({ callee }: Passing): boolean => {
    const term = { node: callee, scope: fn.scope };
    const declaration = declarationOf(callee);
    if (!declaration || contains(fn.node, declaration)) return false;
    return ts.isParameterDeclaration(declaration) || asPassed(term) !== term;
  };
  const all = traced.flatMap(({ handovers }) => handovers);
  const candidates = all.some(isHandedIn) ? all.filter(isHandedIn) : all.filter(({ isSpread }) => isSpread);
  return new Set(candidates.map(({ call }) => call)).size === 1 ? candidates[0] : undefined;
}

/** The parameters that a value arrives in. Nothing where the function may test or change it first, or they disagree. */
function takenOver(
  fn: FunctionValue,
  { parameter, uses, handovers }: Traced,
  traced: readonly Traced[],
  targetOf: (handover: Passing) => Handler | undefined,
): { handover: Passing; target: Handler; parameters: readonly PlainParameter[] } | undefined {
  if (
    parameter.declaration &&
    (parameter.declaration.initializer ||
      assignmentsTo(parameter.declaration).length > 0 ||
      changesTo(parameter.declaration).length > 0)
  )
    return undefined;
  const arrivals = handovers.flatMap((handover) => {
    const target = targetOf(handover);
    const parameters = target && arrivalOf(handover, target);
    return target && parameters ? [{ handover, target, parameters }] : [];
  });
  const isTelling = ({ handover, parameters }: (typeof arrivals)[number]): boolean =>
    !isAside(handover) || parameters.some(({ shape }) => shape.kind !== "any");
  const telling = arrivals.some(isTelling) ? arrivals.filter(isTelling) : arrivals.length === 1 ? arrivals : [];
  const [first] = telling;
  if (!first || telling.some((other) => !agree(first.parameters, other.parameters))) return undefined;
  const { call } = first.handover;
  const others = uses.filter((use) => !telling.some(({ handover }) => handover === use) && !isAside(use));
  if (others.some(({ node }) => node.pos < call.pos)) return undefined;
  if (!isConditional(call, fn.node)) return first;
  // Another branch may have a use for other values, and another argument may say which kind of value this one is.
  const mayDecide = ({ isInjected, uses: own, parameter: { declaration } }: Traced): boolean =>
    !isInjected &&
    ((declaration !== undefined && ts.isBindingPattern(declaration.name)) ||
      own.some((use) => use.node.pos < call.pos && !isAside(use)));
  return others.length > 0 || traced.some(mayDecide) ? undefined : first;
}

function isUnchangedArgument(use: Use): use is Passing {
  if (use.kind !== "passed" || use.likeness !== "same" || use.position < 0 || !ts.isCallExpression(use.call))
    return false;
  const isLast = use.packed.length === 0 && use.position === use.args.length - 1;
  return (isLast || !use.isSpread) && !use.packed.includes(anyKey) && !ts.isAwaitExpression(withWrapping(use.node));
}

/**
 * Whether a use decides nothing, as in `track("saved", value);`, whose result is dropped. A function that changes an
 * object takes it first.
 */
function isAside(use: Use): boolean {
  if (use.kind === "shown") return true;
  const statement = ts.findAncestor(use.node, (node) => ts.isStatement(node) || ts.isFunctionLikeDeclaration(node));
  const call = statement && ts.isExpressionStatement(statement) ? statement.expression : undefined;
  if (!call || !ts.isCallExpression(call) || contains(call.expression, use.node)) return false;
  const isInChoice = (node: ts.Node): boolean =>
    node === call ||
    ts.isConditionalExpression(node) ||
    (ts.isBinaryExpression(node) && node.operatorToken.kind !== ts.SyntaxKind.PlusToken);
  if (ts.findAncestor(use.node, isInChoice) !== call) return false;
  return call.arguments[0] !== withWrapping(use.node);
}

/** Whether something inside a function decides if a call there is made. */
function isConditional(call: ts.Node, fn: FunctionNode): boolean {
  if (conditionsOver(call).some(({ test }) => contains(fn, test))) return true;
  const leavesEarly = (node: ts.Node): boolean => ts.isReturnStatement(node) && node.end <= call.pos;
  const mayHoldReturn = (node: ts.Node): boolean =>
    !ts.isFunctionLikeDeclaration(node) && !ts.isExpression(node) && node.pos < call.pos;
  const mayBeSkipped = (node: ts.Node): boolean =>
    ts.isFunctionLikeDeclaration(node) || ts.isIterationStatement(node, false) || ts.isCatchClause(node);
  return (
    ts.findAncestor(call, mayBeSkipped) !== fn ||
    (fn.body !== undefined && holdsPart(fn.body, leavesEarly, mayHoldReturn))
  );
}

function arrivalOf(
  { position, packed: path, isSpread }: Passing,
  target: Handler,
): readonly PlainParameter[] | undefined {
  const [signature, rival] = target.overloads;
  if (!signature || rival) return undefined;
  const { parameters } = signature;
  if (isSpread) return parameters.filter(({ rest }, index) => rest || index >= position);
  const last = parameters.at(-1);
  const whole = parameters[position] ?? (last?.rest ? last : undefined);
  const arrival = path.reduce(fieldOf, whole?.rest ? itemOf(whole) : whole);
  return arrival && [arrival];
}

function itemOf(list: PlainParameter): PlainParameter {
  const origin = list.origin && { ...list.origin, path: [...list.origin.path, 0] };
  return { ...list, name: undefined, rest: false, optional: true, declaration: undefined, pattern: undefined, origin };
}

/** The field of an envelope, as if it were a parameter. Nothing where the handler's pattern leaves it unread. */
function fieldOf(envelope: PlainParameter | undefined, key: string): PlainParameter | undefined {
  if (!envelope) return undefined;
  const forms = alternativesIn(envelope.shape).filter((form) => !isNothing(form));
  const field = forms.length === 1 && forms[0]?.kind === "object" ? forms[0].fields.get(key) : undefined;
  const written = envelope.pattern ?? envelope.declaration?.name;
  const elements = written && ts.isObjectBindingPattern(written) ? [...written.elements] : undefined;
  const element = elements?.find((each) => keyText(each.propertyName ?? each.name) === key);
  if (!field || (elements && !element)) return undefined;
  const optional = field.optional || element?.initializer !== undefined;
  const shape = (field.shape.kind === "any" && element && patternDemand(element)) || field.shape;
  return {
    name: element ? keyText(element.name) : key,
    optional,
    rest: false,
    shape: optional && !isDemand(shape) ? orUndefined(shape) : shape,
    typed: envelope.typed,
    declaration: undefined,
    pattern: element?.name,
    origin: envelope.origin && { ...envelope.origin, path: [...envelope.origin.path, key] },
  };
}

function agree(some: readonly PlainParameter[], others: readonly PlainParameter[]): boolean {
  const text = (list: readonly PlainParameter[]): string =>
    JSON.stringify(
      list.map(({ shape, optional, rest }): [Shape, boolean, boolean] => [shape, optional, rest]),
      (_, value) => (value instanceof Map ? [...value] : typeof value === "bigint" ? `${value}n` : value),
    );
  return some === others || text(some) === text(others);
}

/** A wrapper's parameter with what the place that it is passed to says of it. */
function merged(outer: PlainParameter, inner: PlainParameter): PlainParameter {
  const isMarkedOptional = outer.declaration?.questionToken !== undefined;
  // Comments in JavaScript seldom mark what may be left out.
  const isCommented = inner.typed && inner.origin !== undefined && isInJavaScript(inner.origin.node);
  // A function that assigns to its parameter may give it a default, whatever its type says.
  const mayDefault = inner.declaration !== undefined && assignmentsTo(inner.declaration).length > 0;
  const mayBeLeftOut = outer.optional || (!outer.typed && mayDefault);
  const optional = mayBeLeftOut && (inner.optional || isMarkedOptional || isCommented || mayDefault);
  const shape = optional && !isDemand(inner.shape) ? orUndefined(inner.shape) : inner.shape;
  return { ...inner, optional, shape };
}

function withDemand(fn: FunctionValue, parameter: PlainParameter): PlainParameter {
  const { declaration, shape } = parameter;
  if (shape.kind !== "any" || declaration?.parent !== fn.node) return parameter;
  const pattern = patternDemand(declaration);
  return pattern ? { ...parameter, shape: pattern, optional: pattern.hasDefault } : parameter;
}

/** Where to read the result of the function that a wrapper calls, if the wrapper returns that and nothing else. */
function resultsThrough(
  { node }: FunctionValue,
  { call }: Passing,
  { results = [] }: PlainSignature,
): NonNullable<PlainSignature["results"]> {
  const returned = returnedBy(node);
  if (returned.length === 0 || returned.some((each) => unwrap(each) !== call)) return [];
  const isAsync = hasModifier(node, ts.SyntaxKind.AsyncKeyword);
  return results.map((each) => ({ ...each, isPromised: each.isPromised || isAsync }));
}
