import * as ts from "typescript/ast";
import {
  type CallNode,
  type FunctionNode,
  fileOf,
  keyText,
  parametersOf,
  unwrap,
  writtenPath,
} from "../../syntax/nodes.js";
import { returnedBy } from "../../syntax/returns.js";
import type { Evaluation } from "../evaluation.js";
import { functionKeepers, givingOf } from "../library/functions.js";
import { limits } from "../limits.js";
import { withAnnotation } from "./annotations.js";
import { builtinResult, methodResult } from "./builtins.js";
import { construct } from "./classes.js";
import { evaluate, valueOfTerm } from "./expressions.js";
import { moduleValue, requiredValue } from "./imports.js";
import { instanceOfFunction } from "./prototypes.js";
import {
  derivedFrom,
  type FunctionValue,
  isData,
  itemOf,
  mapAlternatives,
  noTerms,
  type Scope,
  type Term,
  type Terms,
  termAt,
  undefinedValue,
  union,
  unknown,
  type Value,
  withoutNullish,
} from "./value.js";

/** Arguments or array elements, with spreads of known length written out. */
export function termsOf(evaluation: Evaluation, nodes: Iterable<ts.Node> | undefined, scope: Scope): Terms {
  const items: Term[] = [];
  for (const node of nodes ?? []) {
    if (!ts.isSpreadElement(node)) {
      items.push({ node, scope });
      continue;
    }
    const spread = evaluate(evaluation, node.expression, scope);
    if (spread.kind !== "list" || spread.filtered || items.length + spread.items.length > limits.items)
      return { items, rest: itemOf(spread) };
    for (const item of spread.items) items.push(item);
    if (spread.rest) return { items, rest: spread.rest };
  }
  return { items, rest: undefined };
}

/** The scope inside a function that is called with these arguments. */
export function enter(fn: FunctionValue, passed: Terms, call: ts.Node, caller: Scope): Scope {
  const args: Terms = { items: [...(fn.bound ?? []), ...passed.items], rest: passed.rest };
  const bindings = new Map([...caller.bindings, ...fn.scope.bindings]);
  const scope: Scope = { bindings, calls: [...caller.calls, call] };
  parametersOf(fn.node).forEach((parameter, index) => {
    const term: Term | undefined = parameter.dotDotDotToken
      ? { value: { kind: "list", items: args.items.slice(index), rest: args.rest } }
      : termAt(args, index);
    const isAbsent = !term || (term.node && ts.isIdentifier(term.node) && keyText(term.node) === "undefined");
    bindings.set(
      parameter,
      isAbsent && parameter.initializer ? { node: parameter.initializer, scope } : (term ?? { value: undefinedValue }),
    );
  });
  if (fn.node.body) bindings.set(fn.node.body, { value: { kind: "list", ...args } });
  return scope;
}

export function callResult(
  evaluation: Evaluation,
  callee: Value,
  call: CallNode,
  scope: Scope,
  knownReceiver?: Value,
): Value {
  const target = unwrap(call.expression);
  const args = (): Terms => termsOf(evaluation, call.arguments, scope);
  if (ts.isImportExpression(target) || writtenPath(target).at(-1) === "require") {
    const first = termAt(args(), 0);
    const specifier = first && valueOfTerm(evaluation, first);
    if (specifier?.kind !== "constant" || typeof specifier.value !== "string") return unknown;
    const loaded = moduleValue(evaluation, specifier.value, fileOf(call));
    return ts.isImportExpression(target) ? loaded : requiredValue(evaluation, loaded);
  }
  const kept = keptFunction(evaluation, callee, call, scope);
  if (kept) return kept;
  if (ts.isPropertyAccessExpression(target) && callee.kind === "opaque") {
    const receiver = (): Value => knownReceiver ?? evaluate(evaluation, target.expression, scope);
    const result = methodResult(evaluation, target.name.text, receiver, args, call, scope);
    if (result) return result;
  }
  return mapAlternatives(withoutNullish(callee), (choice) => {
    if (choice.kind === "function")
      return ts.isNewExpression(call)
        ? (instanceOfFunction(choice.node, enter(choice, args(), call, scope)) ?? unknown)
        : invoke(evaluation, choice, args(), call, scope);
    if (choice.kind === "class") return construct(evaluation, choice, args(), call, scope);
    if (choice.kind !== "opaque") return unknown;
    return (
      builtinResult(evaluation, choice, args, { node: call, scope }) ?? {
        kind: "opaque",
        root: choice.root,
        parent: choice,
        call: { node: call, scope },
      }
    );
  });
}

/** The result of a library's function that only keeps the function which it is given, or that function's result. */
function keptFunction(evaluation: Evaluation, callee: Value, call: CallNode, scope: Scope): Value | undefined {
  const [first] = call.arguments ?? [];
  if (!first || callee.kind !== "opaque" || !functionKeepers.has(callee.name ?? "")) return undefined;
  const gives = givingOf(callee)?.gives;
  const kept = gives && evaluate(evaluation, first, scope);
  if (gives === "result") return kept?.kind === "function" ? invoke(evaluation, kept, noTerms, call, scope) : undefined;
  if (gives === "wrapper") return kept?.kind === "opaque" ? { ...kept, getsCallback: true } : undefined;
  return kept;
}

export function invoke(evaluation: Evaluation, fn: FunctionValue, args: Terms, call: ts.Node, caller: Scope): Value {
  if (caller.calls.includes(call)) return unknown;
  if (caller.calls.length >= limits.callDepth) return evaluation.giveUp();
  const value = returnedValue(evaluation, fn.node, enter(fn, args, call, caller));
  if (fn.overridable && isData(value)) return union([value, unknown], true);
  return withAnnotation(evaluation, value, fn.node.type);
}

export function returnedValue(evaluation: Evaluation, fn: FunctionNode, scope: Scope): Value {
  const returns = returnedBy(fn);
  if (returns.length > limits.returns) return unknown;
  return union(
    returns.map((node) => evaluate(evaluation, node, scope)),
    returns.length > 1,
  );
}

/** The elements of the array that is one of the arguments. */
export function elementsOf(evaluation: Evaluation, term: Term | undefined): Terms {
  if (!term) return noTerms;
  const value = valueOfTerm(evaluation, term);
  return value.kind === "list" && !value.filtered ? value : { items: [], rest: derivedFrom(value) };
}
