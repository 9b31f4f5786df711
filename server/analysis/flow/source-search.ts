// The search behind `sourcesOf`. It takes an unknown value apart along the way that the evaluator has left with it.

import * as ts from "typescript/ast";
import type { Memo } from "../store/memo.js";
import type { Tracked } from "../store/store.js";
import { statementOf } from "../syntax/lexical.js";
import type { CallNode } from "../syntax/nodes.js";
import { writtenPath } from "../syntax/nodes.js";
import { givenByLibrary, heldByLibrary, itemsOf, iteratedItemsOf, resultOfMethod } from "./containers.js";
import type { Evaluation } from "./evaluation.js";
import { storedByKey } from "./fields.js";
import { cellKeys } from "./library/containers.js";
import { readingByKey } from "./library/functions.js";
import { limits } from "./limits.js";
import { passedFor } from "./parameters.js";
import { resultStep, typeValue } from "./values/annotations.js";
import { evaluate } from "./values/expressions.js";
import { callResult } from "./values/invocation.js";
import { member } from "./values/members.js";
import type { Need, Opaque, Scope, Term, Value } from "./values/value.js";
import { alternatives, globalObject, isNullish, topScope, unknown, withBindings } from "./values/value.js";

export interface Source {
  readonly value: Value;
  /** The calls and writes through which it arrives, the nearest first. */
  readonly via: readonly ts.Node[];
  /** It `must` arrive, or `may` arrive. A `guess` is only stored under the same key somewhere nearby. */
  readonly certainty: "must" | "may" | "guess";
}

/**
 * Says which values tell the asker what it wants to know. With it, the search takes an annotation's word where that is
 * enough, and guesses by key where nothing else is.
 */
export type IsTelling = (value: Value) => boolean;

export interface Question {
  readonly isTelling?: IsTelling | undefined;
  /** The file that asks, near which a guess is made. */
  readonly file?: string | undefined;
  /** How many guesses the question already rests on. */
  readonly guesses?: number;
  /** Whether one unknown source makes the others worthless. */
  readonly needsAll?: boolean;
}

export function isUnknown(value: Value): boolean {
  return value.kind === "opaque" && (value.root.kind === "unknown" || value.root.kind === "variable");
}

export const lost: readonly Source[] = [sourceOf(unknown)];

export function sourceOf(value: Value): Source {
  return { value, via: [], certainty: "must" };
}

/** The sources as they arrive by way of something that is at best as certain as `step`. */
export function through(sources: readonly Source[], step: Partial<Omit<Source, "value">>): Source[] {
  const { via = [], certainty = "may" } = step;
  return sources.map((source) => ({
    value: source.value,
    via: [...via, ...source.via],
    certainty: source.certainty === "guess" || certainty === "must" ? source.certainty : certainty,
  }));
}

/** One question. The files beside this one take a part of it each, and come back here for the values that they find. */
export class SourceSearch {
  /** What is known within this question. A result that is `local` rests on a cycle or a guess, and holds only here. */
  readonly #known = new Map<object | string, { tracked: Tracked<readonly Source[]>; isLocal: boolean }>();
  readonly #settled: Memo<object, readonly Source[]>;
  #localResults = 0;
  #steps = 0;
  isCutShort = false;

  constructor(
    readonly evaluation: Evaluation,
    readonly question: Question,
  ) {
    this.#settled = evaluation.memoFor(question.isTelling ?? SourceSearch);
  }

  /** Works out the sources of a subject once. A cycle adds nothing to them. */
  once(subject: object | string, compute: () => readonly Source[]): readonly Source[] {
    const { evaluation } = this;
    const { store } = evaluation.files;
    const settled = typeof subject === "string" ? undefined : this.#settled.find(subject);
    const known = settled ? { tracked: settled, isLocal: false } : this.#known.get(subject);
    if (known?.isLocal) this.#localResults++;
    if (known) return store.use(known.tracked);
    this.isCutShort ||= this.#known.size > limits.sources;
    if (this.isCutShort) return lost;
    this.#known.set(subject, { tracked: { result: [], reads: [], revision: store.revision }, isLocal: true });
    const before = this.#localResults;
    const { result: tracked, isComplete } = evaluation.withinBound(() =>
      store.track(() => this.#distinct(evaluation.asOneQuestion(compute, lost))),
    );
    const isLocal = this.#localResults > before || this.isCutShort || !isComplete || typeof subject === "string";
    if (isLocal) this.#localResults++;
    else this.#settled.keep(subject as object, tracked);
    this.#known.set(subject, { tracked, isLocal });
    return store.use(tracked);
  }

  /** Each value once. Those that are not known all say the same, so the first stands for them. */
  #distinct(sources: readonly Source[]): readonly Source[] {
    this.#steps += sources.length;
    this.isCutShort ||=
      this.#steps > limits.sourceSteps ||
      (this.question.needsAll === true && sources.some(({ value }) => isUnknown(value)));
    if (this.isCutShort) return lost;
    if (sources.length < 2) return sources;
    const byIdentity = new Map<unknown, Source>();
    for (const source of sources) {
      const { value } = source;
      const isUnscoped = (value.kind === "object" || value.kind === "function") && value.scope === topScope;
      const identity =
        isUnknown(value) && !this.question.isTelling?.(value) ? unknown : isUnscoped ? value.node : value;
      if (!byIdentity.has(identity)) byIdentity.set(identity, source);
    }
    return [...byIdentity.values()];
  }

  ofTerm(term: Term): readonly Source[] {
    if (!term.node) return this.ofValue(term.value);
    const { node, scope } = term;
    const compute = (): readonly Source[] =>
      alternatives(evaluate(this.evaluation, node, scope)).flatMap((value, _, all) => {
        const need = value.kind === "text" ? value.need : undefined;
        const found =
          need && !scope.bindings.has(need.declaration) ? this.#rebound(node, scope, need) : this.ofValue(value);
        return all.length > 1 ? through(found, {}) : found;
      });
    return scope === topScope ? this.once(node, compute) : compute();
  }

  /** Text such as `job:${name}` is worked out again for each value of the parameter in it. */
  #rebound(node: ts.Node, scope: Scope, need: Need): readonly Source[] {
    return this.#ofVariable(need).flatMap((source) => {
      if (source.value.kind !== "constant") return lost;
      return through(
        this.ofTerm({ node, scope: withBindings(scope, [[need.declaration, { value: source.value }]]) }),
        source,
      );
    });
  }

  ofValue(value: Value): readonly Source[] {
    this.isCutShort ||= ++this.#steps > limits.sourceSteps;
    if (this.isCutShort) return lost;
    if (value.kind === "union")
      return through(
        value.members.flatMap((each) => this.ofValue(each)),
        {},
      );
    if (value.kind === "constant" && value.slot !== undefined) return this.orGuess([sourceOf(value)], value.slot);
    if (value.kind !== "opaque") return [sourceOf(value)];
    return this.withDefault(
      this.orDeclared(value.type, () => this.#ofOpaque(value)),
      value.fallback,
    );
  }

  withDefault(sources: readonly Source[], fallback: Term | undefined): readonly Source[] {
    const isAbsent = ({ value }: Source): boolean => value.kind === "constant" && value.value === undefined;
    return fallback
      ? sources.flatMap((source) => (isAbsent(source) ? through(this.ofTerm(fallback), source) : [source]))
      : sources;
  }

  /** What an annotation says, where that tells enough, and else what `otherwise` finds. */
  orDeclared(type: ts.Node | undefined, otherwise: () => readonly Source[]): readonly Source[] {
    if (!type || !this.question.isTelling) return otherwise();
    const declared = this.once(type, () => this.ofValue(typeValue(this.evaluation, type)));
    if (this.#tells(declared)) return declared;
    return [...otherwise(), ...declared.filter(({ value }) => value.kind === "list")];
  }

  /** Where nothing telling is found, a property holds what its package stores under that key anywhere. */
  orGuess(found: readonly Source[], key: string, isGlobal = false): readonly Source[] {
    const isOpen = found.every(({ value }) => value.kind === "opaque" || isNullish(value));
    if (!this.question.isTelling || !isOpen || cellKeys.has(key) || this.#tells(found)) return found;
    this.#localResults++;
    if ((this.question.guesses ?? 0) >= limits.guesses) return found;
    return [
      ...found,
      ...through(
        this.once(`${isGlobal} ${key}`, () => storedByKey(this, key, isGlobal)),
        { certainty: "guess" },
      ),
    ];
  }

  #tells(sources: readonly Source[]): boolean {
    return sources.some(({ value }) => this.question.isTelling?.(value));
  }

  #ofOpaque(value: Opaque): readonly Source[] {
    const { container, call, parent, name, root } = value;
    if (container) return this.eachOf(this.ofValue(container), (table) => itemsOf(this, table));
    if (call && parent) return this.once(value, () => this.#ofCall(parent, call.node, call.scope));
    if (parent && name !== undefined && name !== resultStep) return this.ofMember(this.ofValue(parent), name);
    return !parent && root.kind === "variable" ? this.#ofVariable(root.need) : [sourceOf(value)];
  }

  /** What `find` gives for each of some sources. Nothing can be read from `null`, so that is left out. */
  eachOf(sources: readonly Source[], find: (value: Value) => readonly Source[]): readonly Source[] {
    const present = this.#distinct(sources).filter(({ value }) => !isNullish(value));
    if (this.isCutShort || (present.length === 0 && sources.length > 0)) return lost;
    return this.#distinct(
      present.flatMap((source) =>
        through(
          this.evaluation.asOneQuestion(() => find(source.value), lost),
          source,
        ),
      ),
    );
  }

  ofMember(owners: readonly Source[], key: string): readonly Source[] {
    const found = this.eachOf(owners, (owner) => {
      const held = heldByLibrary(this, owner, key);
      if (held) return held;
      const value = member(this.evaluation, owner, key);
      // The member of something that cannot be looked into is a source itself.
      const isLast = (each: Value): boolean =>
        each.kind === "opaque" &&
        each.name === key &&
        (each.parent === owner || each.parent === unknown) &&
        !each.type &&
        !each.fallback;
      return alternatives(value).flatMap((each) => (isLast(each) ? [sourceOf(each)] : this.ofValue(each)));
    });
    return this.orGuess(found, key, owners.length > 0 && owners.every(({ value }) => value === globalObject));
  }

  #ofVariable({ declaration, scope }: Need): readonly Source[] {
    return this.once(declaration, () =>
      this.orDeclared(declaration.type, () => {
        if (ts.isParameterDeclaration(declaration)) return passedFor(this, declaration);
        const loop = statementOf(declaration);
        if (!ts.isForOfStatement(loop)) return lost;
        return this.eachOf(this.ofTerm({ node: loop.expression, scope }), (table) => iteratedItemsOf(this, table));
      }),
    );
  }

  #ofCall(callee: Opaque, call: CallNode, scope: Scope): readonly Source[] {
    const picked = resultOfMethod(this, call, scope);
    if (picked) return picked;
    const found = this.eachOf(this.ofValue(callee), (fn) => {
      // The type `() => T` is read as a list of its results.
      if (fn.kind === "list") return itemsOf(this, fn);
      const given = givenByLibrary(this, fn, call, scope);
      if (given) return given;
      if (fn.kind === "opaque")
        return [sourceOf({ kind: "opaque", root: fn.root, parent: fn, call: { node: call, scope } })];
      return this.ofValue(callResult(this.evaluation, fn, call, scope));
    });
    const [key] = call.arguments ?? [];
    const isLookup =
      key && ts.isStringLiteralLikeNode(key) && readingByKey.has(writtenPath(call.expression).at(-1) ?? "");
    return isLookup ? this.orGuess(found, key.text) : found;
  }
}
