import type { ArgumentShapes } from "../../../shared/analysis.js";
import type { Place } from "../model.js";
import { afterName, asPassed, termAtPosition } from "../sites/positions.js";
import type { IndexedSite } from "../sites/records.js";
import { elementsOf } from "../sites/routes.js";
import { contains, fileOf, placeOf } from "../syntax/nodes.js";
import { argumentShape, partAt } from "../types/argument-shapes.js";
import { type Term, type Terms, unknown } from "../values/value.js";
import type { CheckContext } from "./context.js";

/** What a call hands to its entry, out of all that the registry's method gets. */
export function handedArguments(context: CheckContext, { rule }: IndexedSite, args: Terms): Terms {
  const { evaluation } = context.indexer;
  if (rule.argumentList !== undefined)
    return elementsOf(evaluation, termAtPosition(evaluation, args, rule.argumentList));
  const items = args.items.slice(rule.arguments ?? afterName(rule));
  if (items.length >= (rule.argumentLimit ?? Infinity))
    return { items: items.slice(0, rule.argumentLimit), rest: undefined };
  if (rule.callback !== "dropped" || args.rest) return { items, rest: args.rest };
  const [last] = shapesOf(context, { items: items.slice(-1), rest: undefined }).known;
  const kinds = (last?.kind === "union" ? last.members : [last]).map((shape) => shape?.kind);
  if (!kinds.includes("function") && !kinds.includes("any")) return { items, rest: undefined };
  return { items: items.slice(0, -1), rest: last?.kind === "function" ? undefined : unknown };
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
