import { isBuiltin } from "node:module";
import * as ts from "typescript/ast";
import { constructorOf, foreignConstructor } from "../evaluator/classes.js";
import { evaluate } from "../evaluator/expressions.js";
import { alternatives, type Opaque, topScope, trailOf, type Value } from "../evaluator/value.js";
import { type CallNode, isInJavaScript, unwrap, writtenPath } from "../syntax/nodes.js";
import type { ScanContext } from "./context.js";
import { isPackageOf } from "./dialect.js";
import type { Forward, RuleMatch } from "./records.js";

/** What calling an expression reaches. */
export interface Callee {
  readonly matches: (RuleMatch & { readonly tentative: boolean })[];
  readonly forwards: Forward[];
  /** The name of a method whose receiver nothing is known of. It may be any rule's or wrapper's of that name. */
  unresolved: string | undefined;
  /** Whether the source alone shows a match, so that it holds wherever the same expression stands. */
  evident: boolean;
}

export function forwardsOfValue(context: ScanContext, value: Value): Forward[] {
  return alternatives(value).flatMap((each) => {
    const fn = each.kind === "class" ? constructorOf(context.evaluation, each) : each;
    return fn?.kind === "function" ? context.forwardsOf(fn.node) : [];
  });
}

/** What calling or constructing a value may reach outside the workspace. */
export function opaquesOf({ evaluation }: ScanContext, value: Value): Opaque[] {
  return alternatives(value)
    .map((each) => (each.kind === "class" ? foreignConstructor(evaluation, each) : each))
    .filter((each) => each?.kind === "opaque");
}

/** With a call, the checker is asked about a receiver that the source leaves open. */
export function resolveCallee(context: ScanContext, expression: ts.Node, call?: CallNode): Callee {
  const value = evaluate(context.evaluation, expression, topScope);
  const written = writtenPath(expression);
  const functions = alternatives(value).flatMap((each) => (each.kind === "function" ? [each.node] : []));
  const declaredRules = context.rules.declaredFor(functions, written);
  const forwards = forwardsOfValue(context, value).filter(({ dialect, rule }) =>
    declaredRules.every((each) => each.dialect !== dialect || each.rule.role !== rule.role),
  );
  const callee: Callee = { matches: [], forwards, unresolved: undefined, evident: false };
  const opaques = opaquesOf(context, value);
  const add = (matches: readonly RuleMatch[], tentative: boolean): void => {
    for (const { dialect, rule, method } of matches) {
      if (!callee.matches.some((known) => known.rule === rule))
        callee.matches.push({ dialect, rule, method, tentative });
    }
  };
  add(declaredRules, false);
  for (const each of opaques) add(context.rules.match(each, written), false);
  if (call && callee.matches.length === 0 && forwards.length === 0) add(context.rules.spelledLike(written), false);
  callee.evident = callee.matches.length > 0;
  const open = opaques.find((each) => mayBeAnything(context, each));
  if (callee.matches.length > 0 || callee.forwards.length > 0 || !open || !call || !mayPassName(call)) return callee;

  const rules = context.rules.named(open.name).filter(({ rule }) => !rule.probe);
  if (rules.length === 0 && context.forwardsNamed(open.name ?? "").length === 0) return callee;
  const target = unwrap(expression);
  // Plain JavaScript is full of `fn.call(thing)`, and the first question about it would load a whole program.
  const isWorthAsking =
    !isInJavaScript(call) || rules.some(({ dialect }) => dialect.registry) || passesText(context, call);
  const name = ts.isPropertyAccessExpression(target) ? target.name : target;
  const declared = isWorthAsking ? context.types.declarationOf(name) : undefined;
  if (declared?.kind === "package") {
    const root = { kind: "package", specifier: declared.name } as const;
    const owner: Opaque = { kind: "opaque", root, parent: { kind: "opaque", root }, name: declared.owner };
    const isOwn = rules.some(({ dialect }) => isPackageOf(dialect, declared.name));
    if (isOwn) add(context.rules.match({ kind: "opaque", root, parent: owner, name: open.name }, []), false);
    else if (declared.name && !/^@types\/node$/.test(declared.name)) callee.unresolved = open.name;
  } else if (declared?.kind === "source") {
    const implementation = evaluate(context.evaluation, declared.node, topScope);
    callee.forwards.push(...forwardsOfValue(context, implementation));
    for (const each of alternatives(implementation))
      if (each.kind === "opaque") add(context.rules.match(each, []), false);
  } else {
    const named = context.forwardsNamed(open.name ?? "");
    callee.forwards.push(
      ...named.filter(({ parameter }) => declared && implementsInterface(parameter.parent.parent, declared.name)),
    );
    if (callee.forwards.length > 0) return callee;
    if (open.root.kind === "variable")
      add(
        rules.filter(({ dialect }) => dialect.registry),
        true,
      );
    callee.unresolved = open.name;
  }
  return callee;
}

/** Dependency injection hands a wrapper over under the name of an interface that its class implements. */
function implementsInterface(node: ts.Node, name: string): boolean {
  const clauses = ts.isClassLikeDeclaration(node) ? [...(node.heritageClauses ?? [])] : [];
  return clauses.some(
    ({ token, types }) =>
      token === ts.SyntaxKind.ImplementsKeyword && types.some((type) => type.getText().split("<")[0] === name),
  );
}

/** A path into a platform's or Node's own exports is known for what it is; what a call returns is not. */
function mayBeAnything(context: ScanContext, value: Opaque): boolean {
  const { names, start } = trailOf(value);
  if (value.name === undefined || names.includes("prototype")) return false;
  if (start.root.kind !== "package") return true;
  return !isBuiltin(start.root.specifier) && !context.rules.isPlatform(start.root.specifier);
}

function passesText({ evaluation }: ScanContext, call: CallNode): boolean {
  return [...(call.arguments ?? [])]
    .slice(0, 1)
    .flatMap((first) => alternatives(evaluate(evaluation, first, topScope)))
    .some((value) => value.kind === "text" || (value.kind === "constant" && typeof value.value === "string"));
}

function mayPassName(call: CallNode): boolean {
  const first = call.arguments?.[0];
  return first !== undefined && !ts.isThisExpression(first) && !ts.isNullLiteral(first);
}
