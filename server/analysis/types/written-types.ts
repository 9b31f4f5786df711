import type * as ts from "typescript/ast";
import { isType, opaqueType, type Type, t, unknownValue } from "../../../shared/analysis.js";
import type { Evaluation } from "../values/evaluation.js";
import { valueOfTerm } from "../values/expressions.js";
import { returnedValue, termsOf } from "../values/invocation.js";
import { propertiesOf } from "../values/members.js";
import { isExport, type Opaque, trailOf, type Value } from "../values/value.js";

export const unreadable: unique symbol = Symbol("unreadable");

const maximumParts = 20_000;
const maximumDepth = 200;

const standardClasses: Readonly<Record<string, unknown>> = {
  Date,
  Map,
  Set,
  RegExp,
  Error,
  URL,
  Uint8Array,
  Promise,
  Array,
  Object,
  Function,
};
const standIns = new WeakMap<ts.Node, new () => object>();

/** A class that stands for one of the workspace's, which is never loaded. Nothing is an instance of it. */
export function standInFor(node: ts.ClassLikeDeclaration): new () => object {
  let standIn = standIns.get(node);
  if (!standIn) {
    standIn = Object.defineProperty(class {}, "name", { value: node.name?.text ?? "class" });
    standIns.set(node, standIn);
  }
  return standIn;
}

/**
 * Reads `t.…` expressions and plain data into the engine's own values, by calling the engine's builders with what
 * the source says. No workspace code runs. A type that cannot be read is opaque, so nothing is an error against it.
 */
export class WrittenTypes {
  readonly #evaluation: Evaluation;
  readonly #lazy = new Map<ts.Node, Type>();
  readonly #types = new Map<Value, Type>();
  #parts = 0;
  #depth = 0;

  constructor(evaluation: Evaluation) {
    this.#evaluation = evaluation;
  }

  type(value: Value): Type {
    let type = this.#types.get(value);
    if (!type) {
      const built = value.kind === "opaque" ? this.#nested(() => this.#build(value)) : undefined;
      type = isType(built) ? built : opaqueType("unknown");
      this.#types.set(value, type);
    }
    return type;
  }

  /** Constants, and lists and objects of them. */
  data(value: Value): unknown {
    return this.#structure(
      value,
      (part) => this.data(part),
      () => (value.kind === "constant" ? value.value : unreadable),
    );
  }

  #nested(read: () => unknown): unknown {
    if (++this.#parts > maximumParts || this.#depth > maximumDepth) return unreadable;
    this.#depth++;
    try {
      return read();
    } finally {
      this.#depth--;
    }
  }

  #structure(value: Value, part: (value: Value) => unknown, otherwise: () => unknown): unknown {
    if (value.kind !== "list" && value.kind !== "object" && value.kind !== "namespace") return otherwise();
    return this.#nested(() => {
      const { known, rest } = propertiesOf(this.#evaluation, value);
      const entries = [...known].map(([key, { term }]) => [key, part(valueOfTerm(this.#evaluation, term))] as const);
      if (rest || (value.kind === "list" && value.loose) || entries.some(([, each]) => each === unreadable))
        return unreadable;
      return value.kind === "list" ? entries.map(([, each]) => each) : Object.fromEntries(entries);
    });
  }

  #build(value: Opaque): unknown {
    if (!value.call)
      return isExport(value.parent, "callsight", "t") && Object.hasOwn(t, value.name ?? "")
        ? t[value.name as keyof typeof t]
        : unreadable;
    const method = value.parent?.name;
    const owner = value.parent?.parent;
    if (method === undefined || !owner) return unreadable;
    const terms = termsOf(this.#evaluation, value.call.node.arguments, value.call.scope);
    const given = terms.items.map((term) => valueOfTerm(this.#evaluation, term));
    const isBuilder = isExport(owner, "callsight", "t");
    if (isBuilder && method === "lazy") return this.#recursive(given[0]);
    const target: object = isBuilder ? t : this.type(owner);
    const args = given.map((each) => this.#argument(method, each));
    const apply = (target as Record<string, unknown>)[method];
    if (terms.rest || args.includes(unreadable) || typeof apply !== "function" || method in Object.prototype)
      return unreadable;
    try {
      return apply.apply(target, args);
    } catch {
      // The same error is thrown where the type is defined, so no call is to blame.
      return unreadable;
    }
  }

  #argument(method: string, value: Value): unknown {
    if (method === "literal" || method === "enum") return this.data(value);
    if (method === "default") {
      const data = this.data(value);
      return data === unreadable ? unknownValue : data;
    }
    if (method !== "instance")
      return this.#structure(
        value,
        (part) => this.type(part),
        () => this.type(value),
      );
    if (value.kind === "class") return standInFor(value.node);
    const name = value.kind === "opaque" && value.root.kind === "global" ? trailOf(value).names.join(".") : "";
    return Object.hasOwn(standardClasses, name) ? standardClasses[name] : unreadable;
  }

  /** The target is read at once, since what is read later would not be known to depend on anything. */
  #recursive(thunk: Value | undefined): unknown {
    if (thunk?.kind !== "function") return unreadable;
    const known = this.#lazy.get(thunk.node);
    if (known) return known;
    let target: Type = opaqueType("unknown");
    const type = t.lazy(() => target);
    this.#lazy.set(thunk.node, type);
    target = this.type(returnedValue(this.#evaluation, thunk.node, thunk.scope));
    this.#lazy.delete(thunk.node);
    return type;
  }
}
