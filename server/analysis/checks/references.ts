import {
  type ArgumentShapes,
  anyShape,
  followReference,
  parseReference,
  type ReferenceScope,
  type Shape,
} from "../../../shared/analysis.js";
import type { Diagnostic } from "../model.js";
import type { View } from "../name-index.js";
import type { IndexedEntry, IndexedSite } from "../sites/records.js";
import { placeInString, referenceTables, referenceTerms } from "../sites/references.js";
import { argumentShape } from "../types/argument-shapes.js";
import { unionShape } from "../types/type-shapes.js";
import { valueOfTerm } from "../values/expressions.js";
import type { Term, Terms } from "../values/value.js";
import { argumentDiagnostics, judgeEntries } from "./arguments.js";
import { placeOfArgument } from "./call-arguments.js";
import { type CheckContext, diagnostic, isWithin, type Outcome } from "./context.js";
import { opennessOf } from "./openness.js";

/** What the registries of a view offer to the reference with this text. */
export function referenceScope(context: CheckContext, view: View, text: string): ReferenceScope {
  const { names, evaluation, types } = context.indexer;
  const [provided, options] = [referenceTables.arguments, referenceTables.options].map((table) => ({
    ...view,
    table,
  })) as [View, View];
  const shapeOf = ({ name: { handler } }: IndexedEntry): Shape =>
    handler ? argumentShape(evaluation, handler, (node) => types.shapeAt(node)) : anyShape;
  return {
    argument(name) {
      if (opennessOf(context, provided, name)) return anyShape;
      const entries = names.entriesNamed(provided, name);
      return entries.length > 0 ? unionShape(entries.map(shapeOf)) : undefined;
    },
    argumentNames: () => names.entries(provided).map(({ name }) => name.text),
    optionNames: () => [
      ...names.entries(options).map(({ name }) => name.text),
      ...parseReference(text)
        .options.map(({ name }) => name.text)
        .filter((name) => name !== "..." && name !== "index" && opennessOf(context, options, name)),
    ],
  };
}

/** The arguments that references give. Each is traced back to the reference that gave it. */
export function followAll(context: CheckContext, site: IndexedSite, view: View, references: Terms): Followed {
  const followed = { known: [] as Shape[], open: false, givers: [] as Term[], diagnostics: [] as Diagnostic[] };
  for (const term of references.items) {
    const value = valueOfTerm(context.indexer.evaluation, term);
    if (value.kind !== "constant" || typeof value.value !== "string") {
      followed.open = true;
      continue;
    }
    const { values, problem } = followReference(value.value, referenceScope(context, view, value.value));
    if (problem) {
      const inner = placeInString(value, problem);
      const exact = inner && isWithin(inner, site.place) && inner.end > inner.start ? inner : undefined;
      const place = exact ?? placeOfArgument(site, term) ?? site.namePlace;
      const suggestion = exact && problem.suggestion !== undefined && { place: exact, text: problem.suggestion };
      followed.diagnostics.push({
        ...diagnostic(problem.code, "error", place, problem.message),
        ...(suggestion && { suggestion }),
      });
    }
    for (const shape of followed.open ? [] : values.known) {
      followed.known.push(shape);
      followed.givers.push(term);
    }
    followed.open ||= values.open;
  }
  return { ...followed, open: followed.open || references.rest !== undefined };
}

export interface Followed extends ArgumentShapes {
  readonly givers: readonly Term[];
  readonly diagnostics: readonly Diagnostic[];
}

/** The references that a call uses: its own, or else those bound to the entry. Nothing where that is not certain. */
function referencesInUse(
  { indexer: { evaluation } }: CheckContext,
  site: IndexedSite,
  args: Terms,
  entries: readonly IndexedEntry[],
): Terms | undefined {
  const given = referenceTerms(evaluation, site.rule, args);
  if (site.role !== "call" || given.items.length > 0 || given.rest) return given;
  const [entry, rival] = entries;
  return entry && !rival ? referenceTerms(evaluation, entry.site.rule, entry.name.args) : undefined;
}

/** Checks the references of a call, or those that a registration binds, against the entries that they are for. */
export function checkReferences(
  context: CheckContext,
  site: IndexedSite,
  view: View,
  args: Terms,
  entries: readonly IndexedEntry[],
): Outcome {
  const references = referencesInUse(context, site, args, entries);
  if (!references) return { diagnostics: [], unchecked: "the bound references are not known" };
  if (site.role === "registration" && references.items.length === 0) return { diagnostics: [], unchecked: undefined };
  const followed = followAll(context, site, view, references);
  if (followed.diagnostics.length > 0) return { diagnostics: [...followed.diagnostics], unchecked: undefined };
  const finding = judgeEntries(context, view, entries, followed);
  const diagnostics = finding ? argumentDiagnostics(site, { items: followed.givers, rest: undefined }, finding) : [];
  const isKnown = !followed.open && finding?.callable.kind !== "unknown";
  return {
    // A dropped key is not written here, and removing a reference would take more than the surplus.
    diagnostics: diagnostics.filter(({ code }) => code !== "unknown-property").map(({ surplus: _, ...each }) => each),
    unchecked: isKnown ? undefined : "what a reference gives is not known",
  };
}
