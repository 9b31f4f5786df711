import { isBuiltin } from "node:module";
import * as ts from "typescript/ast";
import { implementationsOf } from "../flow/implementations.js";
import { sourcesOf } from "../flow/sources.js";
import { constructorOf, foreignConstructor } from "../flow/values/classes.js";
import { evaluate } from "../flow/values/expressions.js";
import type { Term } from "../flow/values/value.js";
import { alternatives, needOf, type Opaque, topScope, trailOf, type Value } from "../flow/values/value.js";
import type { Forward, Relay, RuleMatch } from "../index/records.js";
import type { FunctionNode } from "../syntax/nodes.js";
import { type CallNode, isInJavaScript, unwrap, writtenPath } from "../syntax/nodes.js";
import { isDistinctive } from "../syntax/words.js";
import type { ScanContext } from "./context.js";
import { isPackageOf } from "./dialect.js";
import { matchByReceiver } from "./receiver-kinds.js";

/** What calling an expression reaches. */
export interface Callee {
  readonly matches: (RuleMatch & { readonly tentative: boolean; readonly bound?: readonly Term[] | undefined })[];
  readonly forwards: Forward[];
  readonly relays: Relay[];
  /** The name of a method whose receiver nothing is known of. It may be any rule's or wrapper's of that name. */
  unresolved: string | undefined;
  /** Whether the source alone shows a match, so that it holds wherever the same expression stands. */
  evident: boolean;
  /** How many arguments `bind` has given it. */
  readonly boundCount: number;
  /** Whether a library's wrapper adds a callback to its arguments. */
  readonly getsCallback: boolean;
}

function functionsOf({ evaluation }: ScanContext, value: Value): FunctionNode[] {
  return alternatives(value).flatMap((each) => {
    const fn = each.kind === "class" ? constructorOf(evaluation, each) : each;
    return fn?.kind === "function" ? [fn.node] : [];
  });
}

export function forwardsOfValue(context: ScanContext, value: Value): Forward[] {
  return functionsOf(context, value).flatMap((fn) => context.forwardsOf(fn));
}

export function relaysOfValue(context: ScanContext, value: Value): Relay[] {
  return functionsOf(context, value).flatMap((fn) => context.relaysOf(fn));
}

/** What calling or constructing a value may reach outside the workspace. */
export function opaquesOf({ evaluation }: ScanContext, value: Value): Opaque[] {
  return alternatives(value)
    .map((each) => (each.kind === "class" ? foreignConstructor(evaluation, each) : each))
    .filter((each) => each?.kind === "opaque");
}

/** With a call, the checker is asked about a receiver that the source leaves open. */
export function resolveCallee(context: ScanContext, expression: ts.Node, call?: CallNode): Callee {
  const { evaluation, rules } = context;
  const value = evaluate(evaluation, expression, topScope);
  const written = writtenPath(expression);
  const functions = alternatives(value).flatMap((each) => (each.kind === "function" ? [each.node] : []));
  const declaredRules = rules.declaredFor(functions, written);
  const isUndeclared = ({ dialect, rule }: RuleMatch): boolean =>
    declaredRules.every((each) => each.dialect !== dialect || each.rule.role !== rule.role);
  const callee: Callee = {
    matches: [],
    forwards: forwardsOfValue(context, value).filter(isUndeclared),
    relays: relaysOfValue(context, value).filter(isUndeclared),
    unresolved: undefined,
    evident: false,
    getsCallback: value.kind === "opaque" && value.getsCallback === true,
    boundCount: (value.kind === "function" || value.kind === "opaque" ? value.bound?.length : undefined) ?? 0,
  };
  const opaques = opaquesOf(context, value);
  addMatches(callee, declaredRules);
  for (const each of opaques) addMatches(callee, rules.match(each, each.bound ? [] : written), false, each.bound);
  if (call && !isResolved(callee)) addMatches(callee, rules.spelledLike(written));
  const traced = isResolved(callee) || opaques.length === 0 ? undefined : matchByReceiver(context, expression);
  addMatches(callee, traced ?? []);
  callee.evident = callee.matches.length > 0;
  if (traced || isResolved(callee)) return callee;
  const open = opaques.find((each) => mayBeAnything(context, each));
  if (open && call) resolveMethod(context, callee, expression, call, open);
  else if (opaques.some(({ parent, root }) => !parent && root.kind === "variable"))
    addSources(context, callee, expression);
  return callee;
}

export function isResolved({ matches, forwards, relays }: Callee): boolean {
  return matches.length + forwards.length + relays.length > 0;
}

function addMatches(callee: Callee, matches: readonly RuleMatch[], tentative = false, bound?: readonly Term[]): void {
  for (const { dialect, rule, method } of matches) {
    if (!callee.matches.some((known) => known.rule === rule))
      callee.matches.push({ dialect, rule, method, tentative, bound });
  }
}

function addSources(context: ScanContext, callee: Callee, node: ts.Node, takesRegistries = false): void {
  const { sources } = sourcesOf(context.evaluation, { node, scope: topScope });
  addValues(
    context,
    callee,
    sources.map(({ value }) => value),
    takesRegistries,
  );
}

/** Adds what a callee is known to be in some other way than by evaluating it. */
function addValues(context: ScanContext, callee: Callee, values: readonly Value[], takesRegistries = false): void {
  for (const value of values) {
    for (const forward of forwardsOfValue(context, value))
      if (!callee.forwards.includes(forward)) callee.forwards.push(forward);
    for (const relay of relaysOfValue(context, value)) if (!callee.relays.includes(relay)) callee.relays.push(relay);
    // A registry in a parameter is followed from its callers by a forward, which tells them apart.
    const matches = value.kind === "opaque" && !value.bound ? context.rules.match(value, []) : [];
    addMatches(
      callee,
      matches.filter(({ dialect }) => takesRegistries || !dialect.registry),
    );
  }
}

/** Finds out what a method of an unknown receiver is: by its declaration, by its receiver's type, or by what callers pass. */
function resolveMethod(context: ScanContext, callee: Callee, expression: ts.Node, call: CallNode, open: Opaque): void {
  const { evaluation, types } = context;
  const word = open.name ?? "";
  const rules = mayPassName(call) ? context.rules.named(word).filter(({ rule }) => !rule.probe) : [];
  const takesName = rules.length > 0 || (mayPassName(call) && context.hasWrappersNamed(word));
  const isRelayName = isDistinctive(word) && context.hasRelaysNamed(word);
  if (!takesName && !isRelayName) return;
  const target = unwrap(expression);
  const isTypeScript = !isInJavaScript(call);
  const mayBeName = takesName && passesText(context, call);
  // Plain JavaScript is full of `fn.call(thing)`, and the first question about it would load a whole program.
  const isWorthAsking = isTypeScript || rules.some(({ dialect }) => dialect.registry) || mayBeName;
  const declared = isWorthAsking
    ? types.declarationOf(ts.isPropertyAccessExpression(target) ? target.name : target)
    : undefined;
  if (declared?.kind === "package") {
    const root = { kind: "package", specifier: declared.name } as const;
    const owner: Opaque = { kind: "opaque", root, parent: { kind: "opaque", root }, name: declared.owner };
    const isOwn = rules.some(({ dialect }) => isPackageOf(dialect, declared.name));
    if (isOwn) addMatches(callee, context.rules.match({ kind: "opaque", root, parent: owner, name: word }, []));
    else if (takesName && declared.name && declared.name !== "@types/node") callee.unresolved = word;
    return;
  }
  if (declared?.kind === "source") {
    const implementation = evaluate(evaluation, declared.node, topScope);
    addValues(context, callee, alternatives(implementation));
    for (const each of opaquesOf(context, implementation)) addMatches(callee, context.rules.match(each, []));
    return;
  }
  if (declared) addValues(context, callee, implementationsOf(evaluation, declared.node));
  else if (isWorthAsking && rules.length > 0 && ts.isPropertyAccessExpression(target)) {
    addMatches(callee, context.rules.matchByType(types.nameOfUnresolvedType(target.expression) ?? "", word));
  }
  if (!isResolved(callee) && (mayBeName || isRelayName)) addSources(context, callee, expression, !needOf(open));
  if (isResolved(callee) || !takesName) return;
  if (open.root.kind === "variable")
    addMatches(
      callee,
      rules.filter(({ dialect }) => dialect.registry),
      true,
    );
  callee.unresolved = word;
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
