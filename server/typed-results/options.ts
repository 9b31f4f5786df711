import type * as ts from "typescript/ast";
import { type Checker, type Type, TypeFlags } from "typescript/sync";
import type { Type as ParameterType } from "../../shared/analysis.js";
import { reflectCallOf } from "../analysis/dialects/callsight/reflected-callables.js";
import { valueOfTerm } from "../analysis/flow/values/expressions.js";
import { termsOf } from "../analysis/flow/values/invocation.js";
import { propertiesOf } from "../analysis/flow/values/members.js";
import { isNullish, type Term, type Terms, termAt, unknown, type Value } from "../analysis/flow/values/value.js";
import type { Entry, RegistryOrigin } from "../analysis/index/records.js";
import type { Callable } from "../analysis/signatures/callable.js";
import { callSignaturesAt } from "../analysis/signatures/plain-signatures.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";

/** A property of an argument. Nothing where it is certainly absent. */
export function optionAt({ evaluation }: Snapshot, args: Terms, position: number, key: string): Term | undefined {
  const term = termAt(args, position);
  const value = term && valueOfTerm(evaluation, term);
  if (!value || isNullish(value)) return undefined;
  const { known, rest } = propertiesOf(evaluation, value);
  return rest ? { value: unknown } : known.get(key)?.term;
}

/** Whether a registration's options may switch something on. */
export function maySet(snapshot: Snapshot, args: Terms, key: "replace" | "instance"): boolean {
  const term = optionAt(snapshot, args, 2, key);
  const value = term && valueOfTerm(snapshot.evaluation, term);
  return value !== undefined && (value.kind !== "constant" || Boolean(value.value));
}

/** Whether a resolver may make a promise of an entry's result, in one of these registries. */
export function mayAwaitResolver(
  snapshot: Snapshot,
  { name, site }: Entry,
  callable: Callable,
  registries: readonly RegistryOrigin[],
): boolean {
  const { evaluation } = snapshot;
  const needsInstance = site.rule.needsInstance !== undefined && maySet(snapshot, name.args, "instance");
  const reflection = name.handler && reflectCallOf(valueOfTerm(evaluation, name.handler));
  // The type `Callable` says that `reflect` made a function, even where its call cannot be found.
  if (callable.kind === "plain" && !needsInstance && !isTypedAsCallable(snapshot, callable.typed)) return false;
  const argumentsOf = (call: NonNullable<RegistryOrigin["creation"]>): Terms =>
    termsOf(evaluation, call.node.arguments, call.scope);
  const own = reflection && argumentsOf(reflection);
  const second = own && termAt(own, 1);
  const position = own && (own.items.length > 2 || (second && valueOfTerm(evaluation, second).kind === "list")) ? 2 : 1;
  const lists = [
    own && optionAt(snapshot, own, position, "resolvers"),
    name.member && optionAt(snapshot, name.args, 2, "resolvers"),
    ...registries.map(({ creation }) =>
      creation ? optionAt(snapshot, argumentsOf(creation), 0, "resolvers") : { value: unknown },
    ),
  ];
  const takesNoInstance =
    callable.kind === "converting" && !callable.parameters.some(({ type }) => mayTakeInstance(type));
  const mayAwait = (resolver: Value): boolean => {
    if (resolver.kind !== "opaque" || !resolver.call || resolver.root.kind !== "package") return true;
    const kind = resolver.parent?.name;
    if (kind !== "resolve" && kind !== "inject" && kind !== "receiver") return true;
    const { items } = argumentsOf(resolver.call);
    const isForClass = items[0] !== undefined && valueOfTerm(evaluation, items[0]).kind === "class";
    if (kind !== "receiver" && isForClass && takesNoInstance) return false;
    return !returnsAtOnce(snapshot, items.at(-1)?.node);
  };
  return lists.some((term) => {
    const list = term && valueOfTerm(evaluation, term);
    if (!list || isNullish(list)) return false;
    return list.kind !== "list" || !!list.rest || list.items.some((each) => mayAwait(valueOfTerm(evaluation, each)));
  });
}

/** The kinds of type that may stand for a class, or that hide what they stand for. */
const mayBeClass: ReadonlySet<ParameterType["kind"]> = new Set(["object", "instance", "lazy", "opaque", "union"]);

function mayTakeInstance(type: ParameterType): boolean {
  if ("inner" in type) return mayTakeInstance(type.inner);
  return type.kind === "rest" ? mayTakeInstance(type.element) : mayBeClass.has(type.kind);
}

function isTypedAsCallable({ types }: Snapshot, node: ts.Node | undefined): boolean {
  const ask = (checker: Checker, [twin]: ts.Node[]): boolean =>
    checker.getTypeAtLocation(twin as ts.Node).getProperty("bindArguments") !== undefined;
  return node !== undefined && types.ask([node], ask) === true;
}

function returnsAtOnce({ types }: Snapshot, fn: ts.Node | undefined): boolean {
  const isPlain = (type: Type): boolean =>
    type.isUnionType()
      ? type.getTypes().every(isPlain)
      : !(type.flags & (TypeFlags.AnyOrUnknown | TypeFlags.Instantiable)) && !type.getProperty("then");
  const ask = (checker: Checker, [twin]: ts.Node[]): boolean => {
    const signatures = callSignaturesAt(checker, twin as ts.Node);
    return signatures.length > 0 && signatures.every((each) => isPlain(each.getReturnType()));
  };
  return fn !== undefined && types.ask([fn], ask) === true;
}
