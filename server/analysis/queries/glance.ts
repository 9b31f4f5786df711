import { parseReference, type Span } from "../../../shared/analysis.js";
import type { Analysis } from "../analysis.js";
import type { Entry, Place, Site } from "../model.js";
import { byPlace } from "../name-index.js";
import type { IndexedEntry, IndexedSite } from "../sites/records.js";
import { placeInString, referenceTerms } from "../sites/references.js";
import { valueOfTerm } from "../values/expressions.js";
import { alternatives } from "../values/value.js";

export interface ReferencePart {
  readonly kind: "option" | "position" | "value" | "separator";
  readonly place: Place;
}

/** Whether what follows the name are the entry's arguments themselves, and not references to them. */
export function passesArguments(site: Site): boolean {
  return site.role === "call" && (site as IndexedSite).rule.references === undefined;
}

/** Whether a site relies on the entry that it names, and does not only ask about it. */
export function reliesOnEntry(site: Site): boolean {
  return site.role === "call" || (site.role === "mention" && !(site as IndexedSite).rule.probe);
}

/** The entries that a file registers, each with the names in the workspace that rely on it. */
export function entriesWithCalls(analysis: Analysis, file: string): { entry: Entry; calls: Place[] }[] {
  return analysis.ask(({ indexer }) => {
    const { names } = indexer;
    const index = indexer.indexOf(file);
    return (index ? names.entriesIn(index) : []).flatMap((entry: IndexedEntry) => {
      const view = names.viewOf(entry.site);
      if (!view) return [];
      const { text } = entry.name;
      const places = [...names.uses(view, "call", text), ...names.uses(view, "mention", text)]
        .filter(reliesOnEntry)
        .flatMap((site) => site.names.filter((name) => name.text === text).map(({ place }) => place));
      const distinct = new Map(places.map((place) => [`${place.file}:${place.start}`, place]));
      return [{ entry, calls: [...distinct.values()].sort(byPlace) }];
    });
  });
}

/** The parts of a site's references that are not names of entries; those are sites of their own. */
export function referenceParts(analysis: Analysis, site: Site): ReferencePart[] {
  const { rule, args, embedded } = site as IndexedSite;
  if (embedded || rule.references === undefined) return [];
  return analysis.ask(({ indexer: { evaluation } }) =>
    referenceTerms(evaluation, rule, args)
      .items.flatMap((term) => alternatives(valueOfTerm(evaluation, term)))
      .flatMap((value) => {
        if (value.kind !== "constant" || typeof value.value !== "string") return [];
        const part = (kind: ReferencePart["kind"], span: Omit<Span, "text">): ReferencePart[] => {
          const place = placeInString(value, span);
          return place ? [{ kind, place }] : [];
        };
        const separator = ({ start }: Span): ReferencePart[] => part("separator", { start: start - 1, end: start });
        return parseReference(value.value).options.flatMap(({ name, values }) => [
          ...separator(name),
          ...(name.text === "..." || name.text === "index" ? part("option", name) : []),
          ...values.flatMap((each) => [
            ...separator(each),
            ...part(/^-?\d+$/.test(each.text) ? "position" : "value", each),
          ]),
        ]);
      }),
  );
}
