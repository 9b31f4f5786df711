import * as ts from "typescript/ast";
import {
  constantOf,
  converter,
  inject,
  isType,
  opaqueType,
  receiver,
  resolve,
  type Type,
  t,
  unknownFunction,
  unknownValue,
  validator,
  validators,
} from "../../../../shared/analysis.js";
import type { Types } from "../../checker/types.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { valueOfTerm } from "../../flow/values/expressions.js";
import { returnedValue, termsOf } from "../../flow/values/invocation.js";
import { propertiesOf } from "../../flow/values/members.js";
import { type Opaque, trailOf, type Value } from "../../flow/values/value.js";
import { typeFrom } from "../../signatures/lowering/recipe.js";
import { schemaTypeAt } from "../../signatures/schemas.js";
import { standardClass, standInFor } from "../../signatures/stand-ins.js";
import { Memo } from "../../store/memo.js";
import { keyText } from "../../syntax/nodes.js";
import { isEngineExport, isEnginePackage } from "./packages.js";
import type { Reflections } from "./reflections.js";

export const unreadable: unique symbol = Symbol("unreadable");

const maximumParts = 20_000;
const maximumDepth = 200;

/** The exports that only describe something, so that the server can call its own copies of them. */
const describing: Readonly<Record<string, unknown>> = {
  t,
  validators,
  validator,
  converter,
  resolve,
  inject,
  receiver,
};

/** What each argument of these functions is; the last stands for all further ones. Any other takes data. */
const argumentKinds: Readonly<Record<string, readonly ArgumentKind[]>> = {
  array: ["types"],
  set: ["types"],
  rest: ["types"],
  record: ["types"],
  map: ["types"],
  tuple: ["types"],
  union: ["types"],
  object: ["types", "data"],
  default: ["default"],
  validate: ["callback"],
  converter: ["data", "callback"],
  inject: ["data", "callback"],
  receiver: ["data", "callback"],
  resolve: ["data", "types", "callback"],
  doc: ["text"],
  tag: ["text"],
};

type ArgumentKind = "types" | "data" | "default" | "callback" | "text";

/**
 * Reads `t.…` expressions and options into the engine's own values, by calling the engine's builders with what the
 * source says. No workspace code runs. A type that cannot be read is opaque, so nothing is an error against it.
 */
export class WrittenTypes {
  readonly #evaluation: Evaluation;
  readonly #types: Types;
  readonly #reflections: Reflections;
  /** A resolver knows its parameter by the identity of its type, so one expression has to give one object. */
  readonly #built: Memo<ts.Node, unknown>;
  readonly #lazy = new Map<ts.Node, Type>();
  #parts = 0;
  #depth = 0;

  constructor(evaluation: Evaluation, types: Types, reflections: Reflections) {
    this.#evaluation = evaluation;
    this.#types = types;
    this.#reflections = reflections;
    this.#built = new Memo(evaluation.files.store);
  }

  type(value: Value): Type {
    if (value.kind !== "opaque") return opaqueType("unknown");
    const built = this.#described(value);
    if (isType(built)) return built;
    const isForeign = value.call && !(value.root.kind === "package" && isEnginePackage(value.root.specifier));
    return (isForeign && schemaTypeAt(this.#types, value.call.node)) || opaqueType("unknown");
  }

  /** Constants, classes, functions and what the engine's exports make, and lists and objects of these. */
  data(value: Value): unknown {
    switch (value.kind) {
      case "constant":
        return value.value;
      case "function":
        return unknownFunction;
      case "class":
        return standInFor(value.node, value.node.name?.text ?? "class");
      case "opaque":
        return value.root.kind === "global"
          ? (standardClass(trailOf(value).names.join(".")) ?? unreadable)
          : this.#described(value);
      default:
        return this.#enumMembers(value) ?? this.#structure(value, (part) => this.data(part));
    }
  }

  /** The checker knows the values that `enum Size { Small, Large }` does not write. */
  #enumMembers(value: Value): object | undefined {
    if (value.kind !== "namespace" || !value.nodes.every(ts.isEnumDeclaration)) return undefined;
    const members = value.nodes
      .flatMap(({ members }) => [...members])
      .map(({ name }) => [keyText(name), constantOf(this.#types.shapeAt(name))?.value]);
    return members.flat().includes(undefined) ? undefined : Object.fromEntries(members);
  }

  #nested(read: () => unknown): unknown {
    if (this.#depth === 0) this.#parts = 0;
    if (++this.#parts > maximumParts || this.#depth > maximumDepth) return unreadable;
    this.#depth++;
    try {
      return read();
    } finally {
      this.#depth--;
    }
  }

  #structure(value: Value, part: (value: Value) => unknown): unknown {
    if (value.kind !== "list" && value.kind !== "object" && value.kind !== "namespace") return unreadable;
    return this.#nested(() => {
      const { known, rest } = propertiesOf(this.#evaluation, value);
      const entries = [...known].map(([key, { term }]) => [key, part(valueOfTerm(this.#evaluation, term))] as const);
      if (rest || (value.kind === "list" && value.filtered) || entries.some(([, each]) => each === unreadable))
        return unreadable;
      return value.kind === "list" ? entries.map(([, each]) => each) : Object.fromEntries(entries);
    });
  }

  /** The server's own copy of what a path from the engine's exports, or from a type, leads to. */
  #described(value: Opaque): unknown {
    const { parent, call, name } = value;
    if (!parent)
      return value.root.kind === "package" && isEnginePackage(value.root.specifier) ? describing : unreadable;
    if (!call)
      return memberOf(
        this.#nested(() => this.#described(parent)),
        name,
      );
    const build = (): unknown => this.#nested(() => this.#called(parent, call));
    return call.scope.bindings.size > 0 ? build() : this.#built.get(call.node, build);
  }

  #called(callee: Opaque, { node, scope }: NonNullable<Opaque["call"]>): unknown {
    if (isEngineExport(callee, "typeOf")) {
      const subject = this.#reflections.subjectOf(node);
      const lowered = subject && this.#reflections.lower(subject);
      return lowered?.kind === "type" ? attempt(() => typeFrom(lowered.type)) : unreadable;
    }
    const owner = callee.parent ? this.#described(callee.parent) : unreadable;
    const apply = memberOf(owner, callee.name);
    const terms = termsOf(this.#evaluation, node.arguments, scope);
    if (typeof apply !== "function" || terms.rest) return unreadable;
    const given = terms.items.map((term) => valueOfTerm(this.#evaluation, term));
    if (apply === t.lazy) return this.#recursive(given[0]);
    const kinds = Object.hasOwn(argumentKinds, callee.name ?? "") ? argumentKinds[callee.name ?? ""] : undefined;
    const args = given.map((each, index) => this.#argument(kinds?.[index] ?? kinds?.at(-1) ?? "data", each));
    const size = sizeOf([owner, args]);
    const built =
      args.includes(unreadable) || size > maximumParts ? unreadable : attempt(() => apply.apply(owner, args));
    if (isType(built)) sizes.set(built, size);
    return built;
  }

  #argument(kind: ArgumentKind, value: Value): unknown {
    if (kind === "types")
      return value.kind === "list" || value.kind === "object"
        ? this.#structure(value, (part) => this.type(part))
        : this.type(value);
    const data = this.data(value);
    if (data !== unreadable || kind === "data") return data;
    return kind === "default" ? unknownValue : kind === "callback" ? unknownFunction : "";
  }

  /** The target is read at once, since what is read later would not be known to depend on anything. */
  #recursive(thunk: Value | undefined): unknown {
    if (thunk?.kind !== "function") return unreadable;
    const known = this.#lazy.get(thunk.node);
    if (known) return known;
    let target: Type = opaqueType("unknown");
    const type = t.lazy(() => target);
    this.#lazy.set(thunk.node, type);
    try {
      target = this.type(returnedValue(this.#evaluation, thunk.node, thunk.scope));
    } finally {
      this.#lazy.delete(thunk.node);
    }
    return type;
  }
}

/** How large each type would be if it were written out. One that uses a constant twice at each level is vast. */
const sizes = new WeakMap<object, number>();

function sizeOf(part: unknown): number {
  if (typeof part !== "object" || part === null || part === t || part === describing) return 0;
  if (isType(part)) return sizes.get(part) ?? 1;
  return Object.values(part).reduce((sum: number, each) => sum + sizeOf(each), 0);
}

/** Only the engine's tables and a type's modifiers are entered, so no path in the source reaches anything else. */
function memberOf(owner: unknown, name: string | undefined): unknown {
  const isTable = owner === describing || owner === t || owner === validators;
  const holder: object | undefined = isTable
    ? (owner as object)
    : isType(owner)
      ? Object.getPrototypeOf(owner)
      : undefined;
  return holder && name !== undefined && !name.startsWith("~") && Object.hasOwn(holder, name)
    ? Reflect.get(holder, name, owner)
    : unreadable;
}

/** What the engine refuses here it also refuses where the type is defined, so no call is to blame. */
export function attempt<Result>(build: () => Result): Result | typeof unreadable {
  try {
    return build();
  } catch {
    return unreadable;
  }
}
