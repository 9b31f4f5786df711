import type * as ts from "typescript/ast";
import type { Evaluation } from "../evaluation.js";
import { valueOfTerm } from "./expressions.js";
import { invoke } from "./invocation.js";
import { element, type Property, propertiesOf } from "./members.js";
import {
  constant,
  derivedFrom,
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

function listing(item: (property: Property) => Term): Builtin {
  return (evaluation, table): List => {
    const { known, rest } = propertiesOf(evaluation, table);
    return { kind: "list", items: [...known.values()].map(item), rest: rest && derivedFrom(rest) };
  };
}

const keyTerm = ({ key, origin }: Property): Term => ({ value: constant(key, origin) });
export const keysOf: Builtin = listing(keyTerm);
const copy: Builtin = (_, items) => (items.kind === "list" ? { ...items, keyed: false } : derivedFrom(items));

const builtins: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ["Object.keys", keysOf],
  ["Object.values", listing(({ term }) => term)],
  [
    "Object.entries",
    listing((property) => ({ value: { kind: "list", items: [keyTerm(property), property.term], rest: undefined } })),
  ],
  ["Object.freeze", (_, value) => value],
  ["Object.seal", (_, value) => value],
  [
    "String",
    (_, value) =>
      value.kind === "constant" && typeof value.value !== "string" ? constant(String(value.value)) : value,
  ],
  ["Array.from", copy],
  ["Set", copy],
  ["Map", (_, pairs) => (pairs.kind === "list" ? { ...pairs, keyed: true } : derivedFrom(pairs))],
]);

/** The result of one of the few standard functions that tables of names go through. */
export function builtinResult(evaluation: Evaluation, callee: Opaque, args: () => Terms): Value | undefined {
  if (callee.root.kind !== "global") return undefined;
  const { names, start } = trailOf(callee);
  if (!start.parent && names.join(".") === "Object.assign") return assigned(evaluation, args());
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
      rest: items.rest,
    };
  }
  switch (method) {
    case "map": {
      if (argument?.kind !== "function") return derivedFrom(items);
      const mapped = items.items.map((item) =>
        invoke(evaluation, argument, { items: [item], rest: unknown }, call, scope),
      );
      return { ...items, items: list(mapped).items };
    }
    case "join": {
      const parts = values().map((part) => (part.kind === "constant" ? part.value : part));
      const isKnown =
        !items.rest &&
        !items.filtered &&
        argument?.kind === "constant" &&
        parts.every((part) => typeof part === "string");
      return isKnown ? constant(parts.join(String(argument.value))) : derivedFrom(items, ...values());
    }
    case "entries":
      return items.keyed
        ? { ...items, keyed: false }
        : { ...items, items: list(values().map((value) => list([unknown, value]))).items };
    case "keys":
      return unknown;
    default:
      return method === "values" ? items : { ...items, filtered: true };
  }
}
