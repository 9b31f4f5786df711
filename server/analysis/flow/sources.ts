// The one walk backward: where does a value come from? The evaluator answers for what one expression and its scope
// settle, and leaves the way to whatever it cannot see. This fills those gaps in: a parameter by its callers, an item by
// what is put into its container, and a library's result by the library's data.
//
// What must hold: `isComplete` is true only where no other value can arrive. Only then may a source make an error.

import * as ts from "typescript/ast";
import { declarationOf } from "../syntax/lexical.js";
import { fileOf } from "../syntax/nodes.js";
import type { Evaluation } from "./evaluation.js";
import { givingOf } from "./library/functions.js";
import type { IsTelling, Source } from "./source-search.js";
import { isUnknown, lost, SourceSearch } from "./source-search.js";
import { valueOfTerm } from "./values/expressions.js";
import type { Term, Value } from "./values/value.js";
import { alternatives, isNullish, topScope, union, withoutNullish } from "./values/value.js";

export interface Sources {
  readonly sources: readonly Source[];
  readonly isComplete: boolean;
}

export function sourcesOf(evaluation: Evaluation, term: Term, isTelling?: IsTelling): Sources {
  const find = (): Sources =>
    searchFor(new SourceSearch(evaluation, { isTelling, file: term.node && fileOf(term.node) }), term);
  // Every use of a parameter has the same sources, also where the search for them is cut short.
  const declaration = term.node && term.scope === topScope && !isTelling ? declarationOf(term.node) : undefined;
  return declaration && ts.isParameterDeclaration(declaration)
    ? evaluation.memoFor<Sources>(sourcesOf).get(declaration, find)
    : find();
}

/** All the sources of a value, or nothing where one is not known. The search ends at the first such one. */
export function allSourcesOf(evaluation: Evaluation, value: Value): readonly Source[] | undefined {
  const { sources, isComplete } = searchFor(new SourceSearch(evaluation, { needsAll: true }), { value });
  return isComplete && sources.length > 0 ? sources : undefined;
}

function searchFor(search: SourceSearch, term: Term): Sources {
  const { evaluation } = search;
  const { isTelling } = search.question;
  const found = evaluation.asOneQuestion(() => search.ofTerm(term), lost);
  // A search that was cut short may have seen only the exceptions.
  const sources = search.isCutShort ? [] : found.filter(({ value }) => !isUnknown(value) || isTelling?.(value));
  return {
    sources,
    isComplete: sources.length === found.length && sources.every(({ certainty }) => certainty !== "guess"),
  };
}

/** A value with its gaps filled in where all that can arrive there is known. `null` before a write is left out. */
export function completeValueOf(evaluation: Evaluation, value: Value): Value {
  if (!alternatives(value).some(({ kind }) => kind === "opaque")) return value;
  const present = allSourcesOf(evaluation, value)?.filter((source) => !isNullish(source.value)) ?? [];
  if (present.length === 0) return value;
  return union(
    present.map((source) => source.value),
    present.some(({ certainty }) => certainty !== "must"),
  );
}

/** What a callee may be. A function that is kept in a library's cell, as in `handler.current(…)`, is found too. */
export function calleesOf(evaluation: Evaluation, callee: Term): Value[] {
  const value = valueOfTerm(evaluation, callee);
  const isKept =
    value.kind === "opaque" && value.parent?.call?.node && value.parent.parent && givingOf(value.parent.parent);
  return [...alternatives(withoutNullish(isKept ? completeValueOf(evaluation, value) : value))];
}
