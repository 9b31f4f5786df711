import * as ts from "typescript/ast";
import { mentionsOf } from "../flow/callers.js";
import { isSkipped } from "../flow/conditions.js";
import type { Evaluation } from "../flow/evaluation.js";
import { allSourcesOf, completeValueOf } from "../flow/sources.js";
import { construct } from "../flow/values/classes.js";
import { evaluate } from "../flow/values/expressions.js";
import { elementsOf, enter, termsOf } from "../flow/values/invocation.js";
import type { Rounds } from "../flow/values/iteration.js";
import { roundsFor } from "../flow/values/iteration.js";
import {
  alternatives,
  type FunctionValue,
  innermostNeed,
  type Need,
  needOf,
  type Scope,
  type Terms,
  termAt,
  topScope,
  union,
  unknown,
  type Value,
  withBindings,
} from "../flow/values/value.js";
import { wordFor } from "../flow/words.js";
import type { Route, Step } from "../index/records.js";
import { unwrap } from "../syntax/nodes.js";
import type { ScanContext } from "./context.js";
import { completeNamings } from "./decorated-methods.js";
import type { Dialect } from "./dialect.js";
import { type Naming, namingsOf, withoutSpelling } from "./names.js";
import { receiverOf } from "./receivers.js";

/** One way in which a route reaches the registry: one for each round of the loops that the name depends on. */
export interface Arrival {
  readonly receiver: Value;
  readonly args: Terms;
  readonly namings: readonly Naming[];
  /** Whether the round of the loop that it belongs to may not run. */
  readonly uncertain: boolean;
  /** Whether a test in a wrapper or a loop keeps it from getting there. */
  readonly skipped: boolean;
  /** The scope in which each step of the route is called. */
  readonly scopes: readonly Scope[];
  /** The parameter that the name, or else the receiver, waits for. */
  readonly waitsFor: { readonly part: "name" | "receiver"; readonly parameter: ts.ParameterDeclaration } | undefined;
}

const maximumArrivals = 10_000;

export function follow(context: ScanContext, route: Route): Arrival[] {
  const { evaluation } = context;
  const arrivals: Arrival[] = [];
  const visit = (scope: Scope, uncertain: boolean, expanded: readonly ts.Node[]): void => {
    const { receiver, args: passed, skipped, scopes } = arrive(evaluation, route, scope);
    const { namings: given, args } = namingsOf(context, route, passed);
    const namings = completeNamings(evaluation, route, given);
    const nameNeed = innermostNeed(namings.map(({ value }) => value));
    const part = nameNeed ? "name" : "receiver";
    let need: Need | undefined = nameNeed ?? (route.dialect.registry && needOf(receiver));
    // Where what a loop walks is not known, that may in turn be an outer loop's variable or a parameter.
    for (const seen = [...expanded]; need && !seen.includes(need.declaration); ) {
      const rounds = roundsOf(evaluation, need);
      if (!rounds) {
        if (!ts.isParameterDeclaration(need.declaration)) break;
        arrivals.push({
          receiver,
          args,
          namings,
          uncertain,
          skipped,
          scopes,
          waitsFor: { part, parameter: need.declaration },
        });
        return;
      }
      seen.push(need.declaration);
      if (arrivals.length + rounds.known.length > maximumArrivals) break;
      for (const round of rounds.known)
        visit(withBindings(scope, round), uncertain || rounds.uncertain, [...expanded, need.declaration]);
      if (!rounds.rest) return;
      need = needOf(rounds.rest);
    }
    arrivals.push({ receiver, args, namings, uncertain, skipped, scopes, waitsFor: undefined });
  };
  visit(topScope, false, []);
  return arrivals;
}

/**
 * What a variable is bound to, one value after another. Nothing for a parameter whose function has callers that a
 * forward can wait for. A callback and a component have none, so what they are given is looked up here and now.
 */
function roundsOf(evaluation: Evaluation, need: Need): Rounds | undefined {
  const { declaration } = need;
  const rounds = roundsFor(evaluation, need);
  if (rounds ? !rounds.rest || needOf(rounds.rest) : isCalledByWord(evaluation, declaration.parent)) return rounds;
  const sources = allSourcesOf(evaluation, { kind: "opaque", root: { kind: "variable", need, declared: undefined } });
  // What a package hands to its callback says no more than the parameter does.
  if (!sources || sources.some(({ value }) => value.kind === "opaque" && !value.call)) return rounds;
  const known = sources.map(({ value }) => [
    [declaration, { value: rounds ? value : withoutSpelling(value) }] as const,
  ]);
  return { known, uncertain: sources.some(({ certainty }) => certainty !== "must"), rest: undefined };
}

function isCalledByWord(evaluation: Evaluation, fn: ts.Node): boolean {
  const word = wordFor(fn);
  if (word === undefined || !ts.isFunctionLikeDeclaration(fn)) return false;
  return !/^[A-Z]/.test(word) || !mentionsOf(evaluation, fn)?.some(({ parent }) => ts.isJsxOpeningLikeElement(parent));
}

function arrive(
  evaluation: Evaluation,
  route: Route,
  start: Scope,
): Pick<Arrival, "receiver" | "args" | "skipped" | "scopes"> {
  let scope = start;
  let skipped = false;
  const scopes: Scope[] = [];
  for (const step of route.steps) {
    scopes.push(scope);
    const args = argumentsOf(evaluation, step, scope);
    skipped ||= isSkipped(evaluation, step.call, scope);
    if (!step.target) {
      const receiver = route.dialect.registry ? registryAt(evaluation, route.dialect, step, scope) : unknown;
      return {
        receiver,
        args: step.bound ? { ...args, items: [...step.bound, ...args.items] } : args,
        skipped,
        scopes,
      };
    }
    const callees = alternatives(evaluate(evaluation, calleeOf(step), scope));
    const made = ts.isConstructorDeclaration(step.target) ? callees.find((each) => each.kind === "class") : undefined;
    const closure = callees.find(
      (each): each is FunctionValue => each.kind === "function" && each.node === step.target,
    );
    scope =
      made?.kind === "class"
        ? construct(evaluation, made, args, step.call, scope).scope
        : enter(closure ?? { kind: "function", node: step.target, scope: topScope }, args, step.call, scope);
  }
  throw new Error("A route has to end at a registry.");
}

export function calleeOf({ call, via }: Step): ts.Node {
  return via ? (unwrap(call.expression) as ts.PropertyAccessExpression).expression : call.expression;
}

function registryAt(evaluation: Evaluation, dialect: Dialect, step: Step, scope: Scope): Value {
  const value = receiverAt(evaluation, step, scope);
  const { untraced, passed } = receiverOf(dialect, value);
  return untraced && !passed ? completeValueOf(evaluation, value) : value;
}

function receiverAt(evaluation: Evaluation, step: Step, scope: Scope): Value {
  const callee = unwrap(calleeOf(step));
  if (ts.isPropertyAccessExpression(callee)) {
    const receiver = evaluate(evaluation, callee.expression, scope);
    if (alternatives(receiver).every((each) => each.kind === "opaque" || each.kind === "constant")) return receiver;
  }
  // The method was taken off its registry, and is called by another name or from another object.
  const methods = alternatives(evaluate(evaluation, callee, scope));
  return union(methods.map((method) => (method.kind === "opaque" ? (method.parent ?? method) : method)));
}

export function argumentsOf(evaluation: Evaluation, { call, via, getsCallback }: Step, scope: Scope): Terms {
  const args = termsOf(evaluation, call.arguments, scope);
  if (getsCallback) return { items: args.items, rest: args.rest ?? unknown };
  if (via === "bind") return { items: args.items.slice(1), rest: args.rest ?? unknown };
  if (via === "call") return { items: args.items.slice(1), rest: args.rest };
  return via === "apply" ? elementsOf(evaluation, termAt(args, 1)) : args;
}
