import * as ts from "typescript/ast";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope } from "../../flow/values/value.js";
import type { DialectFault } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { holdsPart } from "../../syntax/control-flow.js";
import {
  contains,
  type FunctionNode,
  hasModifier,
  hasSyntaxError,
  isAssignment,
  keyText,
  parametersOf,
  placeOf,
  unwrap,
  withWrapping,
  writtenPath,
  writtenProperties,
} from "../../syntax/nodes.js";
import { callsight } from "./dialect.js";
import { callsNamed } from "./named-calls.js";
import { isEngineExport } from "./packages.js";

/** Finds each `reflect(service.count)` and `register("n", service.count)` whose method uses the `this` that it loses there. */
export function unboundMethods(snapshot: Snapshot, file: string): DialectFault[] {
  const { evaluation, names } = snapshot;
  const reflected = callsNamed(evaluation, file, ["reflect"]).flatMap((call) => {
    if (!isEngineExport(evaluate(evaluation, call.expression, topScope), "reflect") || mayGetReceiver(call)) return [];
    return lostThis(snapshot, call, call.arguments[0], (access, method) =>
      binding(access, namesAfter(call, access, method)),
    );
  });
  const registered = names.sitesIn(file).flatMap(({ dialect, method, call, steps, names: [name, other] }) => {
    if (dialect.name !== callsight.name || method !== "register" || steps.length > 1 || other) return [];
    // Binding changes the function's own name, which `register(service.count)` goes by.
    const rewrite = (access: ts.PropertyAccessExpression): DialectFault["rewrite"] =>
      name?.args.items[0]?.node ? binding(access) : undefined;
    return lostThis(snapshot, call, name?.handler?.node, rewrite);
  });
  return [...reflected, ...registered];
}

function lostThis(
  snapshot: Snapshot,
  call: ts.Node,
  argument: ts.Node | undefined,
  rewrite: (access: ts.PropertyAccessExpression, method: FunctionNode) => DialectFault["rewrite"],
): DialectFault[] {
  const access = argument && contains(call, argument) ? unwrap(argument) : undefined;
  if (!access || !ts.isPropertyAccessExpression(access) || hasSyntaxError(call)) return [];
  const method = writtenPath(access.expression).at(-1) === "prototype" ? undefined : methodAt(snapshot, access);
  if (!method?.body || !usesThis(method.body) || mayBeBound(method, access.name.text)) return [];
  const message = `${access.name.text} uses "this", which it loses when it is taken from its object; bind it`;
  return [{ code: "unbound-method", place: placeOf(access), message, rewrite: rewrite(access, method) }];
}

/** Whether the callable is made to be called on an object: it says so, is put back on one, or goes into a tree. */
function mayGetReceiver(call: ts.CallExpression): boolean {
  if (call.arguments.some((each) => writtenProperties(unwrap(each))?.has("this"))) return true;
  const { parent } = withWrapping(call);
  if (ts.isPropertyDeclaration(parent) || (isAssignment(parent) && ts.isAccessExpression(parent.left))) return true;
  if (ts.isPropertyAccessExpression(parent)) return true;
  const taker = ts.isPropertyAssignment(parent) ? parent.parent.parent : parent;
  return ts.isCallExpression(taker) && /^(?:method|define)$/.test(writtenPath(taker.expression).at(-1) ?? "");
}

function methodAt({ evaluation, types }: Snapshot, access: ts.PropertyAccessExpression): FunctionNode | undefined {
  const value = evaluate(evaluation, access, topScope);
  if (value.kind === "function") return value.bound || ts.isArrowFunction(value.node) ? undefined : value.node;
  const declared = value.kind === "opaque" ? types.declarationOf(access.name) : undefined;
  return declared && "node" in declared && ts.isMethodDeclaration(declared.node) ? declared.node : undefined;
}

function usesThis(body: ts.Node): boolean {
  const hasOwnThis = (node: ts.Node): boolean =>
    ts.isClassLikeDeclaration(node) || (ts.isFunctionLikeDeclaration(node) && !ts.isArrowFunction(node));
  return holdsPart(body, ts.isThisExpression, (part) => !hasOwnThis(part));
}

/** A decorator or the constructor may have bound the method to its instance already. */
function mayBeBound(method: FunctionNode, name: string): boolean {
  const text = method.parent.getText();
  const bindsAll = /\b(?:auto_?bind\w*|bindAll)\b|\]\.bind\(this\)/i.test(text);
  return bindsAll || hasModifier(method, ts.SyntaxKind.Decorator) || text.includes(`.${name} = this.${name}.bind(`);
}

/** There is no fix where the object is not a plain path, since binding evaluates it twice. */
function binding(access: ts.PropertyAccessExpression, tail = { text: "", end: access.end }): DialectFault["rewrite"] {
  const owner = access.expression.getText();
  if (!/^[\w$#.!]+$/.test(owner) || owner === "super") return undefined;
  const place = { ...placeOf(access), start: access.end, end: tail.end };
  return { title: `Bind it to ${owner}`, edit: { place, text: `.bind(${owner})${tail.text}` } };
}

/** A bound function has no source at run time to take the names from. The build step writes them by itself. */
function namesAfter(
  call: ts.CallExpression,
  access: ts.Node,
  method: FunctionNode,
): { text: string; end: number } | undefined {
  const [, types, options] = call.arguments;
  const names = parametersOf(method).map(({ name }) => JSON.stringify(keyText(name)) ?? "undefined");
  if (!types || options || names.length === 0 || !ts.isArrayLiteralExpression(types)) return undefined;
  return {
    text: `${call.getSourceFile().text.slice(access.end, types.end)}, { names: [${names.join(", ")}] }`,
    end: types.end,
  };
}
