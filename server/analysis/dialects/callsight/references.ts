import type { Span } from "../../../../shared/analysis.js";
import {
  anyShape,
  followReference,
  parseReference,
  type ReferenceScope,
  type Shape,
} from "../../../../shared/analysis.js";
import { unionShape } from "../../checker/unions.js";
import { valueOfTerm } from "../../flow/values/expressions.js";
import { placeInString } from "../../flow/values/spelling.js";
import type { Term, Terms } from "../../flow/values/value.js";
import { alternatives } from "../../flow/values/value.js";
import type { View } from "../../index/name-index.js";
import { opennessOf } from "../../index/openness.js";
import type { Entry, Site } from "../../index/records.js";
import { argumentShape } from "../../signatures/argument-shapes.js";
import { placeOfArgument } from "../../signatures/call-arguments.js";
import { referenceTerms } from "../../sites/positions.js";
import type { FollowedReferences, StringPart } from "../../snapshot/dialect-code.js";
import type { DialectFault } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { isWithin } from "../../syntax/place.js";
import { referenceTables } from "./reference-sites.js";

/** The options that every registry has, each as it is written and with what it does. */
export const builtInOptions: ReadonlyMap<string, { readonly code: string; readonly text: string }> = new Map([
  ["...", { code: "...", text: "Spreads an iterable, or the values of an object, into separate arguments." }],
  ["index", { code: "index=i,j", text: "Picks values by position or key." }],
]);

/** What the registries of a view offer to the reference with this text. */
export function referenceScope(snapshot: Snapshot, view: View, text: string): ReferenceScope {
  const { names, evaluation, types } = snapshot;
  const [provided, options] = [referenceTables.arguments, referenceTables.options].map((table) => ({
    ...view,
    table,
  })) as [View, View];
  const shapeOf = ({ name: { handler } }: Entry): Shape =>
    handler ? argumentShape(evaluation, handler, (node) => types.shapeAt(node)) : anyShape;
  return {
    argument(name) {
      if (opennessOf(snapshot, provided, name)) return anyShape;
      const entries = names.entriesNamed(provided, name);
      return entries.length > 0 ? unionShape(entries.map(shapeOf)) : undefined;
    },
    argumentNames: () => names.entries(provided).map(({ name }) => name.text),
    optionNames: () => [
      ...names.entries(options).map(({ name }) => name.text),
      ...parseReference(text)
        .options.map(({ name }) => name.text)
        .filter((name) => !builtInOptions.has(name) && opennessOf(snapshot, options, name)),
    ],
  };
}

/** The arguments that references give. Each is traced back to the reference that gave it. */
export function followAll(snapshot: Snapshot, site: Site, view: View, references: Terms): FollowedReferences {
  const followed = { known: [] as Shape[], open: false, givers: [] as Term[], faults: [] as DialectFault[] };
  for (const term of references.items) {
    const value = valueOfTerm(snapshot.evaluation, term);
    if (value.kind !== "constant" || typeof value.value !== "string") {
      followed.open = true;
      continue;
    }
    const { values, problem } = followReference(value.value, referenceScope(snapshot, view, value.value));
    if (problem) {
      const inner = placeInString(value, problem);
      const exact = inner && isWithin(inner, site.place) && inner.end > inner.start ? inner : undefined;
      const place = exact ?? placeOfArgument(site, term) ?? site.namePlace;
      const suggestion =
        exact && problem.suggestion !== undefined ? { place: exact, text: problem.suggestion } : undefined;
      followed.faults.push({ code: problem.code, place, message: problem.message, suggestion });
    }
    for (const shape of followed.open ? [] : values.known) {
      followed.known.push(shape);
      followed.givers.push(term);
    }
    followed.open ||= values.open;
  }
  return { ...followed, open: followed.open || references.rest !== undefined };
}

/** The parts of a site's references that are not names of entries; those are sites of their own. */
export function referenceParts(snapshot: Snapshot, site: Site): StringPart[] {
  const { rule, args, embedded } = site;
  if (embedded || rule.references === undefined) return [];
  const { evaluation } = snapshot;
  return referenceTerms(evaluation, rule, args)
    .items.flatMap((term) => alternatives(valueOfTerm(evaluation, term)))
    .flatMap((value) => {
      if (value.kind !== "constant" || typeof value.value !== "string") return [];
      const part = (kind: StringPart["kind"], span: Omit<Span, "text">): StringPart[] => {
        const place = placeInString(value, span);
        return place ? [{ kind, place }] : [];
      };
      const separator = ({ start }: Span): StringPart[] => part("separator", { start: start - 1, end: start });
      return parseReference(value.value).options.flatMap(({ name, values }) => [
        ...separator(name),
        ...(builtInOptions.has(name.text) ? part("option", name) : []),
        ...values.flatMap((each) => [
          ...separator(each),
          ...part(/^-?\d+$/.test(each.text) ? "position" : "value", each),
        ]),
      ]);
    });
}
