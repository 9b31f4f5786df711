// What comes out of a container is what was put in: at its making, and at each later write, which `usesEverywhere` finds.

import * as ts from "typescript/ast";
import type { CallNode } from "../syntax/nodes.js";
import { fileOf, keyText, unwrap, withWrapping } from "../syntax/nodes.js";
import { addingMethods, narrowingMethods, pickingMethods, rewritingMethods } from "./library/containers.js";
import { givingOf, providingProp } from "./library/functions.js";
import { attributeTerm } from "./parameters.js";
import type { Source, SourceSearch } from "./source-search.js";
import { lost, sourceOf, through } from "./source-search.js";
import type { Use } from "./use.js";
import { allUses, isOriginal, isOutOfSight, usesOfWhole } from "./use.js";
import { anyKey, usesEverywhere, usesOf, usesOfArgument } from "./uses.js";
import { evaluate } from "./values/expressions.js";
import { invoke } from "./values/invocation.js";
import { member, propertiesOf } from "./values/members.js";
import type { ObjectValue, Scope, Terms, Value } from "./values/value.js";
import { addedLater, itemOf, list, unknown } from "./values/value.js";

/** The values in a list, a map or an object. With a key, a map gives only those that may be stored under it. */
export function itemsOf(search: SourceSearch, table: Value, key?: Value): readonly Source[] {
  if (table.kind === "object") return through(valuesOfObject(search, table), {});
  if (table.kind === "opaque") return [sourceOf({ kind: "opaque", root: table.root, parent: table, name: anyKey })];
  if (table.kind !== "list") return lost;
  const { evaluation } = search;
  const fits = (other: Value): boolean =>
    key?.kind !== "constant" || other.kind !== "constant" || other.value === key.value;
  const ofItem = (item: Source): readonly Source[] => {
    if (!table.keyed) return [item];
    return fits(member(evaluation, item.value, "0")) ? search.ofMember([item], "1") : [];
  };
  const { made } = table;
  const first = made ? evaluate(evaluation, made.node, made.scope) : table;
  if (first.kind !== "list") return lost;
  const initial = (): Source[] =>
    [
      ...first.items.flatMap((item) => search.ofTerm(item)),
      ...(first.rest && first.rest !== addedLater ? search.ofValue(first.rest) : []),
    ].flatMap(ofItem);
  if (!made) return through(initial(), {});
  const added = (): readonly Source[] =>
    writtenInto(search, made.node, made.scope, (at) => fits(at ? evaluate(evaluation, at.node, at.scope) : unknown));
  return through(
    search.orDeclared(heldTypeOf(made.node), () => [...initial(), ...added()]),
    {},
  );
}

/** What a `for … of` loop gets, which for a map is each pair. */
export function iteratedItemsOf(search: SourceSearch, table: Value): readonly Source[] {
  const isMap = table.kind === "list" && table.keyed;
  return isMap ? [sourceOf(list([unknown, itemOf(table)]))] : itemsOf(search, table);
}

function valuesOfObject(search: SourceSearch, table: ObjectValue): readonly Source[] {
  const { evaluation } = search;
  const { node, scope } = table;
  if (!ts.isObjectLiteralExpression(node)) return lost;
  const { known, rest } = propertiesOf(evaluation, { kind: "object", node, scope });
  const declared = [...known.values()].flatMap(({ term }) => search.ofTerm(term));
  return search.orDeclared(heldTypeOf(node), () => [
    ...declared,
    ...(rest ? lost : []),
    ...writtenInto(search, node, scope),
  ]);
}

/** The `T` of `new Map<string, T>()`, of `useRef<T>(null)` and of `const items: T[] = []`. */
function heldTypeOf(maker: ts.Node): ts.Node | undefined {
  const { parent } = maker;
  const declared = ts.isVariableOrPropertyDeclaration(parent) ? parent.type : undefined;
  if (declared && ts.isArrayTypeNode(declared)) return declared.elementType;
  const generic =
    declared && ts.isTypeReferenceNode(declared) ? declared : ts.isCallOrNewExpression(maker) ? maker : undefined;
  return [...(generic?.typeArguments ?? [])].at(-1);
}

/** What `table[key] = value`, `table.push(value)` and `table.set(key, value)` store, wherever the table goes. */
function writtenInto(
  search: SourceSearch,
  maker: ts.Node,
  scope: Scope,
  fits: (key: { node: ts.Node; scope: Scope } | undefined) => boolean = () => true,
): readonly Source[] {
  const stored = (node: ts.Node | undefined, use: Use): readonly Source[] =>
    node && !ts.isSpreadElement(node) ? through(search.ofTerm({ node, scope: use.scope }), { via: [node] }) : lost;
  const isMethod = (use: Use): boolean => use.kind === "read" && use.path.length === 0;
  const uses = allUses(
    usesEverywhere(search.evaluation, maker, scope),
    (use) => use.kind === "passed" || isMethod(use),
  );
  return uses.filter(isOriginal).flatMap((use): readonly Source[] => {
    const [method = ""] = use.path;
    if (use.kind === "escapes" && use.target && givingOf(use.target)?.gives === "content") return [];
    if (use.path.length === 0)
      return use.kind === "changed"
        ? use.key === "length"
          ? []
          : stored(use.written, use)
        : isOutOfSight(use)
          ? lost
          : [];
    if (use.kind !== "called") return [];
    if (!addingMethods.has(method)) return rewritingMethods.has(method) ? lost : [];
    // `set.add(a).add(b)` goes on writing through its result.
    const rest = ts.isPropertyAccessExpression(use.call.parent) ? writtenInto(search, use.call, use.scope, fits) : [];
    const args = [...(use.call.arguments ?? [])];
    const key = method === "set" && args.length > 1 ? args.shift() : undefined;
    return [
      ...(fits(key && { node: key, scope: use.scope }) ? args.flatMap((node) => stored(node, use)) : []),
      ...rest,
    ];
  });
}

/** The result of `list.at(0)`, `map.get(key)` or `list.filter(…)`. Nothing where the owner is no container. */
export function resultOfMethod(search: SourceSearch, call: CallNode, scope: Scope): readonly Source[] | undefined {
  const callee = unwrap(call.expression);
  const method = ts.isPropertyAccessExpression(callee) ? callee.name.text : "";
  if (!pickingMethods.has(method) && !narrowingMethods.has(method)) return undefined;
  const { evaluation } = search;
  const owners = search.ofTerm({ node: (callee as ts.PropertyAccessExpression).expression, scope });
  if (!owners.some(({ value }) => value.kind === "list")) return undefined;
  const [first] = call.arguments ?? [];
  const key = method === "get" && first ? evaluate(evaluation, first, scope) : undefined;
  return search.eachOf(owners, (table) =>
    pickingMethods.has(method)
      ? itemsOf(search, table, key)
      : [sourceOf({ kind: "list", items: [], rest: itemOf(table) })],
  );
}

/** The result of a library's function that gives back what it was handed. */
export function givenByLibrary(
  search: SourceSearch,
  fn: Value,
  call: CallNode,
  scope: Scope,
): readonly Source[] | undefined {
  const [node] = call.arguments ?? [];
  if (!node) return undefined;
  const first = (): readonly Source[] => search.ofTerm({ node, scope });
  switch (givingOf(fn)?.gives) {
    case "argument":
      return first();
    case "result":
      return resultsOf(search, first(), call, scope);
    case "content":
      return search.eachOf(first(), (cell) => heldByLibrary(search, cell, "value") ?? [sourceOf(cell)]);
    case "provided":
      return through(
        search.eachOf(first(), (context) => providedFor(search, context)),
        {},
      );
    case "resolved": {
      const executor = evaluate(search.evaluation, node, scope);
      return executor.kind === "function" ? calledWith(search, usesOfArgument(search.evaluation, executor, 0)) : lost;
    }
    default:
      return undefined;
  }
}

/** What the result of a library's function holds under a key, as `useRef(value).current` does. */
export function heldByLibrary(search: SourceSearch, owner: Value, key: string): readonly Source[] | undefined {
  if (owner.kind !== "opaque" || !owner.call || !owner.parent) return undefined;
  const giving = givingOf(owner.parent);
  const { node: call, scope } = owner.call;
  const [node] = call.arguments ?? [];
  const initial = (): readonly Source[] => (node ? search.ofTerm({ node, scope }) : []);
  const held = (find: () => readonly Source[]): readonly Source[] =>
    through(
      search.once(call.arguments ?? call, () => search.orDeclared(heldTypeOf(call), find)),
      {},
    );
  if (giving?.gives === "cell" && giving.key === key) {
    if (giving.isComputed) return held(() => resultsOf(search, initial(), call, scope));
    // A component's markup can write to a cell without any code that is read, as with a two-way binding.
    const isBound = search.evaluation.files.embedded(fileOf(call)) !== undefined;
    return held(() => [...initial(), ...writtenInto(search, call, scope), ...(isBound ? lost : [])]);
  }
  if (giving?.gives !== "state" || key !== "0") return undefined;
  return held(() => {
    const pair = usesOf(search.evaluation, call, scope);
    const setters = pair.flatMap((use) =>
      use.kind === "read" && use.key !== "0" ? use.next() : isOutOfSight(use) ? [use] : [],
    );
    // Both the first value and a new one may be given as a function that makes it.
    return [...initial(), ...calledWith(search, setters)].flatMap((source) =>
      source.value.kind === "function" ? resultsOf(search, [source], call, scope) : [source],
    );
  });
}

/** The first arguments of the calls of a function, given its uses. */
function calledWith(search: SourceSearch, uses: readonly Use[]): readonly Source[] {
  return usesOfWhole(uses).flatMap((use): readonly Source[] => {
    const node = use.kind === "called" ? use.call.arguments?.[0] : undefined;
    return node ? through(search.ofTerm({ node, scope: use.scope }), { via: [node] }) : isOutOfSight(use) ? lost : [];
  });
}

function resultsOf(search: SourceSearch, functions: readonly Source[], call: ts.Node, scope: Scope): readonly Source[] {
  const args: Terms = { items: [], rest: unknown };
  return search.eachOf(functions, (fn) =>
    fn.kind === "function"
      ? through(search.ofValue(invoke(search.evaluation, fn, args, call, scope)), { via: [fn.node], certainty: "must" })
      : lost,
  );
}

/** A context's default, and the `value` of each `<Context.Provider>` or `<Context>`. */
function providedFor(search: SourceSearch, context: Value): readonly Source[] {
  if (context.kind !== "opaque" || !context.call) return lost;
  const { node: call, scope } = context.call;
  const [fallback] = call.arguments ?? [];
  const provided = (use: Use): readonly Source[] => {
    const element = withWrapping(use.node).parent;
    if (!ts.isJsxOpeningLikeElement(element)) {
      const [reader] = use.kind === "escapes" && use.target ? [givingOf(use.target)] : [];
      return isOutOfSight(use) && !reader && !ts.isJsxClosingElement(element) ? lost : [];
    }
    return [...element.attributes.properties].flatMap((each) => {
      if (!ts.isJsxAttribute(each)) return lost;
      return keyText(each.name) === providingProp ? search.ofTerm(attributeTerm(each)) : [];
    });
  };
  return search.once(call.arguments ?? call, () =>
    search.orDeclared(heldTypeOf(call), () => [
      ...(fallback ? search.ofTerm({ node: fallback, scope }) : []),
      ...allUses(usesEverywhere(search.evaluation, call, scope)).flatMap(provided),
    ]),
  );
}
