import type { ArgumentShapes } from "../../../shared/analysis.js";
import type { Place } from "../model.js";
import { afterName, asPassed } from "../sites/positions.js";
import type { IndexedSite } from "../sites/records.js";
import { contains, fileOf, placeOf } from "../syntax/nodes.js";
import { argumentShape, partAt } from "../types/argument-shapes.js";
import type { Term, Terms } from "../values/value.js";
import type { CheckContext } from "./context.js";

/** What a call hands to its entry, out of all that the registry's method gets. */
export function handedArguments(site: IndexedSite, args: Terms): Terms {
  return { items: args.items.slice(site.rule.arguments ?? afterName(site.rule)), rest: args.rest };
}

export function shapesOf({ indexer }: CheckContext, { items, rest }: Terms): ArgumentShapes {
  const known = items.map((term) => argumentShape(indexer.evaluation, term, (node) => indexer.types.shapeAt(node)));
  return { known, open: rest !== undefined };
}

/** Where an argument, or a part of it, is written in the site's own call. */
export function placeOfArgument(
  site: IndexedSite,
  term: Term | undefined,
  path: readonly (string | number)[] = [],
  part: "key" | "value" = "value",
): Place | undefined {
  const written = [term, term && asPassed(term)].find((each) => each?.node && contains(site.call, each.node));
  if (!written?.node) return undefined;
  const found = partAt(written.node, written.scope, path);
  const node = (part === "key" && found.key) || found.node;
  return placeOf(contains(site.call, node) ? node : written.node);
}

export function closingParenthesis({ call }: IndexedSite): Place {
  return { file: fileOf(call), start: call.end - 1, end: call.end };
}
