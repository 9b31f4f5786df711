import * as ts from "typescript/ast";
import { parseReference } from "../../../shared/analysis.js";
import type { SiteRule } from "../dialects/dialect.js";
import type { Place } from "../model.js";
import { contains, spellingOf } from "../syntax/nodes.js";
import type { Evaluation } from "../values/evaluation.js";
import { valueOfTerm } from "../values/expressions.js";
import { alternatives, type Constant, derivedFrom, isNullish, type Terms } from "../values/value.js";
import { termAtPosition } from "./positions.js";
import type { IndexedSite } from "./records.js";

/** The tables that a reference's name, and its custom options, are looked up in. */
export const referenceTables = { arguments: "arguments", options: "options" } as const;

const none: Terms = { items: [], rest: undefined };

/** The references among the arguments of a registry's method. */
export function referenceTerms(evaluation: Evaluation, { references }: SiteRule, args: Terms): Terms {
  if (references === undefined) return none;
  if (typeof references === "number") return { items: args.items.slice(references), rest: args.rest };
  const term = termAtPosition(evaluation, args, references);
  const value = term && valueOfTerm(evaluation, term);
  if (!value || isNullish(value)) return none;
  return value.kind === "list" && !value.loose ? value : { items: [], rest: derivedFrom(value) };
}

/** Where a stretch of a string's value is written. Nothing where escapes make the source differ from the value. */
export function placeInString({ origin, value }: Constant, part: { start: number; end: number }): Place | undefined {
  if (!origin || !ts.isStringLiteralLikeNode(origin)) return undefined;
  const { file, start, end } = spellingOf(origin);
  const isPlain = origin.getSourceFile().text.slice(start, end) === value;
  return isPlain ? { file, start: start + part.start, end: start + part.end } : undefined;
}

/** The names inside a site's references, as sites of their own, so that they can be found and renamed. */
export function embeddedSites(evaluation: Evaluation, site: IndexedSite): IndexedSite[] {
  const { items, rest } = referenceTerms(evaluation, site.rule, site.args);
  if (items.length === 0 && !rest) return [];
  const values = items.flatMap((term) => alternatives(valueOfTerm(evaluation, term)));
  const base = { ...site, role: "mention", embedded: true, framing: undefined, forward: undefined } as const;
  const sites = values.flatMap((value): IndexedSite[] => {
    if (value.kind !== "constant" || typeof value.value !== "string") return [];
    const { name, options } = parseReference(value.value);
    return [name, ...options.map((option) => option.name)].map((span) => {
      const spelling = placeInString(value, span);
      const place = spelling && value.origin && contains(site.call, value.origin) ? spelling : site.place;
      const names = [
        { text: span.text, place, spelling, certainty: "certain", args: none, handler: undefined } as const,
      ];
      const table = span === name ? referenceTables.arguments : referenceTables.options;
      return { ...base, table, namePlace: place, names, partial: false };
    });
  });
  if (!rest && values.every(({ kind }) => kind === "constant")) return sites;
  return [...sites, ...Object.values(referenceTables).map((table) => ({ ...base, table, names: [], partial: true }))];
}
