import { isDeepStrictEqual } from "node:util";
import { constantOf, convertedArgument, describeShape } from "../../shared/analysis.js";
import type { Entry } from "../analysis/index/records.js";
import { argumentShape } from "../analysis/signatures/argument-shapes.js";
import { handedArguments, placeOfArgument, shapesOf } from "../analysis/signatures/call-arguments.js";
import { tableOf } from "../analysis/sites/dialect.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import type { Place } from "../analysis/syntax/place.js";
import { isWithin } from "../analysis/syntax/place.js";
import { entriesOf } from "./names/name-at.js";

export interface Conversion {
  readonly place: Place;
  /** The argument's position among those that the entry gets. */
  readonly index: number;
  readonly entry: Entry;
  readonly given: unknown;
  readonly converted: unknown;
}

/** What the constant argument at a position is changed to, if every entry and registry in reach agrees on that. */
export function conversionAt(snapshot: Snapshot, file: string, offset: number): Conversion | undefined {
  const site = snapshot.names.siteAt(file, offset);
  if (site?.role !== "call" || site.partial || site.rule.references !== undefined) return undefined;
  const cursor: Place = { file, start: offset, end: offset };
  const conversions = site.names.flatMap((name): (Conversion | undefined)[] => {
    const terms = handedArguments(snapshot, site, name.args);
    const places = terms.items.map((term) => placeOfArgument(site, term));
    const index = places.findIndex((place) => place && isWithin(cursor, place));
    const place = places[index];
    const shape = place && shapesOf(snapshot, terms).known[index];
    const constant = shape && constantOf(shape);
    if (!place || !constant) return [undefined];
    return entriesOf(snapshot, { site, name }).flatMap((entry) => {
      const callable = snapshot.callables.of(entry);
      if (callable.kind !== "converting") return [undefined];
      const types = callable.parameters.map(({ type }) => type);
      return callable.optionsInForce(snapshot.names.reachOf(site)).map(({ options, unsure }) => {
        const result = unsure ? undefined : convertedArgument(types, index, constant.value, options);
        return result && { place, index, entry, given: constant.value, converted: result.value };
      });
    });
  });
  const [first] = conversions;
  const isAgreed = conversions.every((each) => each && isDeepStrictEqual(each.converted, first?.converted));
  return first && isAgreed && !isDeepStrictEqual(first.given, first.converted) ? first : undefined;
}

/** The type of a provided value. Nothing for an entry of another kind. */
export function providedType(snapshot: Snapshot, entry: Entry): string | undefined {
  const { site, name } = entry;
  const { handler } = name;
  if (tableOf(site).holds !== "values" || !handler) return undefined;
  const { evaluation, types } = snapshot;
  return describeShape(argumentShape(evaluation, handler, (node) => types.shapeAt(node)));
}
