import * as ts from "typescript/ast";
import { conditionsOver } from "../../syntax/conditions.js";
import { isUnconditional } from "../../syntax/control-flow.js";
import { declarationOf } from "../../syntax/lexical.js";
import { contains, parametersOf, unwrap, withWrapping } from "../../syntax/nodes.js";
import { returnedBy } from "../../syntax/returns.js";
import type { Evaluation } from "../evaluation.js";
import { limits } from "../limits.js";
import { valueOfTerm } from "./expressions.js";
import { enter, invoke } from "./invocation.js";
import { element, propertiesOf } from "./members.js";
import { assignmentAt } from "./mutation.js";
import { concatenate } from "./operators.js";
import { changesTo } from "./tables.js";
import {
  addedLater,
  constant,
  derivedFrom,
  itemOf,
  type List,
  list,
  mapAlternatives,
  type Opaque,
  type Scope,
  type Term,
  type Terms,
  termAt,
  trailOf,
  unknown,
  type Value,
} from "./value.js";

type Builtin = (evaluation: Evaluation, first: Value) => Value;

/** `item` makes the result's item of a property, and of one that is not known. */
function listing(item: (key: Term, value: Term) => Term): Builtin {
  return (evaluation, table): List => {
    const { known, rest } = propertiesOf(evaluation, table);
    const items = [...known.values()].map(({ key, origin, term }) => item({ value: constant(key, origin) }, term));
    const other = rest && item({ value: unknown }, { value: itemOf(table) });
    const unlisted: List | undefined = other && { kind: "list", items: [other], rest: undefined };
    return { kind: "list", items, rest: unlisted && itemOf(unlisted, rest) };
  };
}

export const keysOf: Builtin = listing((key) => key);
const copy: Builtin = (_, items) =>
  items.kind === "list"
    ? { ...items, keyed: false, made: undefined, rest: items.rest && itemOf(items) }
    : { kind: "list", items: [], rest: itemOf(items) };

const builtins: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ["Object.keys", keysOf],
  ["Object.values", listing((_, value) => value)],
  ["Object.entries", listing((key, value) => ({ value: { kind: "list", items: [key, value], rest: undefined } }))],
  ["Object.freeze", (_, value) => value],
  ["Object.seal", (_, value) => value],
  [
    "String",
    (_, value) =>
      value.kind === "constant" && typeof value.value !== "string" ? constant(String(value.value)) : value,
  ],
  ["Array.from", copy],
]);

/** The classes that make a list of their argument's items, and whether those are pairs of a key and a value. */
const collections: ReadonlyMap<string, boolean> = new Map([
  ["Set", false],
  ["WeakSet", false],
  ["Map", true],
  ["WeakMap", true],
]);

/** The result of one of the few standard functions that tables of names go through. */
export function builtinResult(
  evaluation: Evaluation,
  callee: Opaque,
  args: () => Terms,
  made: List["made"],
): Value | undefined {
  if (callee.root.kind !== "global") return undefined;
  const { names, start } = trailOf(callee);
  if (!start.parent && names.join(".") === "Object.assign") return assigned(evaluation, args());
  const keyed = start.parent ? undefined : collections.get(names.join("."));
  if (keyed !== undefined) {
    const first = termAt(args(), 0);
    const items = copy(evaluation, first ? valueOfTerm(evaluation, first) : list([])) as List;
    return { ...items, keyed, made, rest: first ? items.rest : addedLater };
  }
  const builtin = start.parent ? undefined : builtins.get(names.join("."));
  if (!builtin) return undefined;
  const { items } = args();
  return items.length === 1 && items[0] ? builtin(evaluation, valueOfTerm(evaluation, items[0])) : unknown;
}

function assigned(evaluation: Evaluation, { items: [first, ...sources], rest }: Terms): Value {
  const target = first && !rest ? valueOfTerm(evaluation, first) : unknown;
  return target.kind === "object" ? { ...target, merged: [...(target.merged ?? []), ...sources] } : unknown;
}

const listMethods: ReadonlySet<string> = new Set([
  "map",
  "filter",
  "sort",
  "toSorted",
  "reverse",
  "slice",
  "entries",
  "keys",
  "values",
  "join",
  "reduce",
]);
const textMethods: ReadonlyMap<string, (text: string) => string> = new Map([
  ["toLowerCase", (text: string) => text.toLowerCase()],
  ["toUpperCase", (text: string) => text.toUpperCase()],
  ["trim", (text: string) => text.trim()],
  ["toString", (text: string) => text],
]);

/** The result of a standard method of a function, a list or a string. */
export function methodResult(
  evaluation: Evaluation,
  method: string,
  receiver: () => Value,
  args: () => Terms,
  call: ts.Node,
  scope: Scope,
): Value | undefined {
  if (method === "bind") {
    const bound = args().items.slice(1);
    return mapAlternatives(receiver(), (fn) => {
      if (fn.kind === "function") return { ...fn, bound: [...(fn.bound ?? []), ...bound] };
      if (bound.length === 0) return fn;
      return fn.kind === "opaque" ? { ...fn, bound: [...(fn.bound ?? []), ...bound] } : unknown;
    });
  }
  if (method === "replace" || method === "replaceAll") {
    const values = [receiver(), ...args().items.map((term) => valueOfTerm(evaluation, term))];
    const [text, from, to] = values.map((value) =>
      value.kind === "constant" && typeof value.value === "string" ? value.value : undefined,
    );
    const isKnown =
      text !== undefined && from !== undefined && to !== undefined && text.length * to.length <= limits.textLength;
    if (isKnown) return constant(text[method](from, to));
  }
  const transform = textMethods.get(method);
  if (transform) {
    return mapAlternatives(receiver(), (text) =>
      text.kind === "constant" && typeof text.value === "string" ? constant(transform(text.value)) : derivedFrom(text),
    );
  }
  const items = listMethods.has(method) ? receiver() : undefined;
  if (items?.kind !== "list") return undefined;
  const first = termAt(args(), 0);
  const argument = first && valueOfTerm(evaluation, first);
  const values = (): Value[] => items.items.map((item) => valueOfTerm(evaluation, item));
  if (items.keyed && (method === "keys" || method === "values")) {
    return {
      ...list(values().map((pair) => element(evaluation, pair, constant(method === "keys" ? 0 : 1)))),
      rest: items.rest && (method === "keys" ? items.rest : itemOf(items)),
    };
  }
  switch (method) {
    case "map": {
      if (argument?.kind !== "function") return derivedFrom(items);
      const mapped = items.items.map((item) =>
        invoke(evaluation, argument, { items: [item], rest: unknown }, call, scope),
      );
      return { ...items, items: list(mapped).items, made: undefined, rest: items.rest && derivedFrom(items.rest) };
    }
    case "reduce":
      return reduced(evaluation, items, argument, termAt(args(), 1), call, scope);
    case "join": {
      const [head, ...tail] = values();
      if (items.rest || items.filtered || argument?.kind !== "constant" || !head)
        return derivedFrom(items, ...values());
      return tail.reduce(
        (text, part) => concatenate(concatenate(text, argument), part),
        concatenate(constant(""), head),
      );
    }
    case "entries":
      return items.keyed
        ? {
            ...items,
            keyed: false,
            made: undefined,
            rest: items.rest && itemOf(list([list([unknown, itemOf(items)])]), items.rest),
          }
        : { ...items, items: list(values().map((value) => list([unknown, value]))).items, made: undefined };
    case "keys":
      return unknown;
    default:
      return method === "values"
        ? items
        : { ...items, filtered: true, made: undefined, rest: items.rest && itemOf(items) };
  }
}

/** The table that `list.reduce((table, key) => { table[key] = …; return table; }, {})` fills. */
function reduced(
  evaluation: Evaluation,
  items: List,
  step: Value | undefined,
  start: Term | undefined,
  call: ts.Node,
  scope: Scope,
): Value {
  const table = start && valueOfTerm(evaluation, start);
  const [filled] = step?.kind === "function" ? parametersOf(step.node) : [];
  if (step?.kind !== "function" || !filled || table?.kind !== "object" || items.keyed || items.rest)
    return derivedFrom(items);
  const argsFor = (before: Value, item: Term): Terms => ({
    items: [{ value: before, isUnchanged: true }, item],
    rest: unknown,
  });
  const changes = changesTo(filled).map((use) => withWrapping(use).parent);
  // `(table, key) => ({ ...table, [key]: … })` makes a new table in each round.
  if (changes.length === 0)
    return items.items.length > limits.nesting || items.filtered
      ? unknown
      : items.items.reduce<Value>(
          (before, item) => invoke(evaluation, step, argsFor(before, item), call, scope),
          table,
        );
  const stores = changes.filter(ts.isElementAccessExpression).filter((access) => assignmentAt(access));
  if (stores.length < changes.length || !returnedBy(step.node).every((each) => declarationOf(unwrap(each)) === filled))
    return unknown;
  const rounds = items.items.map((item) => enter(step, argsFor(table, item), call, scope));
  const computed = stores.map((access) => ({
    key: access.argumentExpression,
    value: assignmentAt(access)?.value,
    scopes: () => rounds,
  }));
  const isEvery =
    !items.filtered &&
    stores.every(
      (access) =>
        isUnconditional(access, step.node) && !conditionsOver(access).some(({ test }) => contains(step.node, test)),
    );
  return isEvery ? { ...table, computed: [...(table.computed ?? []), ...computed] } : unknown;
}
