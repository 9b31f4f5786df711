import { parseReference } from "../../../../shared/analysis.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { valueOfTerm } from "../../flow/values/expressions.js";
import { placeInString } from "../../flow/values/spelling.js";
import { alternatives, noTerms } from "../../flow/values/value.js";
import type { Site } from "../../index/records.js";
import { referenceTerms } from "../../sites/positions.js";
import { contains } from "../../syntax/nodes.js";

/** The tables that a reference's name, and its custom options, are looked up in. */
export const referenceTables = { arguments: "arguments", options: "options" } as const;

/** The names inside a site's references, as sites of their own, so that they can be found and renamed. */
export function embeddedSites(evaluation: Evaluation, site: Site): Site[] {
  const { items, rest } = referenceTerms(evaluation, site.rule, site.args);
  if (items.length === 0 && !rest) return [];
  const values = items.flatMap((term) => alternatives(valueOfTerm(evaluation, term)));
  const base = { ...site, role: "mention", embedded: true, framing: undefined, forward: undefined } as const;
  const sites = values.flatMap((value): Site[] => {
    if (value.kind !== "constant" || typeof value.value !== "string") return [];
    const { name, options } = parseReference(value.value);
    return [name, ...options.map((option) => option.name)].map((span) => {
      const spelling = placeInString(value, span);
      const place = spelling && value.origin && contains(site.call, value.origin) ? spelling : site.place;
      const names = [
        { text: span.text, place, spelling, certainty: "certain", args: noTerms, handler: undefined } as const,
      ];
      const table = span === name ? referenceTables.arguments : referenceTables.options;
      return { ...base, table, namePlace: place, names, partial: false };
    });
  });
  if (!rest && values.every(({ kind }) => kind === "constant")) return sites;
  return [...sites, ...Object.values(referenceTables).map((table) => ({ ...base, table, names: [], partial: true }))];
}
