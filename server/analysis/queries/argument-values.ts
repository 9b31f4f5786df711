import { isDeepStrictEqual } from "node:util";
import { constantOf, convertedArgument, describeShape } from "../../../shared/analysis.js";
import type { Analysis } from "../analysis.js";
import { handedArguments, placeOfArgument, shapesOf } from "../checks/call-arguments.js";
import { isWithin } from "../checks/context.js";
import type { Entry, Place } from "../model.js";
import type { IndexedEntry, IndexedSite } from "../sites/records.js";
import { referenceTables } from "../sites/references.js";
import { argumentShape } from "../types/argument-shapes.js";
import { entriesOf } from "./name-at.js";

export interface Conversion {
  readonly place: Place;
  /** The argument's position among those that the entry gets. */
  readonly index: number;
  readonly entry: Entry;
  readonly given: unknown;
  readonly converted: unknown;
}

/** What the constant argument at a position is changed to, if every entry and registry in reach agrees on that. */
export function conversionAt(analysis: Analysis, file: string, offset: number): Conversion | undefined {
  const site = analysis.siteAt(file, offset) as IndexedSite | undefined;
  if (site?.role !== "call" || site.partial || site.rule.references !== undefined) return undefined;
  return analysis.ask((context) => {
    const { indexer, callables } = context;
    const cursor: Place = { file, start: offset, end: offset };
    indexer.evaluation.renewBudget();
    const conversions = site.names.flatMap((name): (Conversion | undefined)[] => {
      const terms = handedArguments(context, site, name.args);
      const places = terms.items.map((term) => placeOfArgument(site, term));
      const index = places.findIndex((place) => place && isWithin(cursor, place));
      const place = places[index];
      const shape = place && shapesOf(context, terms).known[index];
      const constant = shape && constantOf(shape);
      if (!place || !constant) return [undefined];
      return entriesOf(indexer, { site, name }).flatMap((entry) => {
        const callable = callables.of(entry);
        if (callable.kind !== "converting") return [undefined];
        const types = callable.parameters.map(({ type }) => type);
        return callables.optionsInForce(entry, callable, indexer.names.reachOf(site)).map(({ options, unsure }) => {
          const result = unsure ? undefined : convertedArgument(types, index, constant.value, options);
          return result && { place, index, entry, given: constant.value, converted: result.value };
        });
      });
    });
    const [first] = conversions;
    const isAgreed = conversions.every((each) => each && isDeepStrictEqual(each.converted, first?.converted));
    return first && isAgreed && !isDeepStrictEqual(first.given, first.converted) ? first : undefined;
  });
}

/** The type of a provided value. Nothing for an entry of another kind. */
export function providedType(analysis: Analysis, entry: Entry): string | undefined {
  const { site, name } = entry as IndexedEntry;
  const { handler } = name;
  if (site.table !== referenceTables.arguments || !handler) return undefined;
  return analysis.ask(({ indexer: { evaluation, types } }) => {
    evaluation.renewBudget();
    return describeShape(argumentShape(evaluation, handler, (node) => types.shapeAt(node)));
  });
}
