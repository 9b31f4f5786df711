import * as ts from "typescript/ast";
import { type ArgumentShapes, anyShape, type Shape } from "../../../shared/analysis.js";
import { alternativesIn, undefinedShape } from "../checker/unions.js";
import { asPassed, writtenFor } from "../flow/aliases.js";
import type { Evaluation } from "../flow/evaluation.js";
import { elementsOf } from "../flow/values/invocation.js";
import { type Term, type Terms, topScope, undefinedValue, unknown } from "../flow/values/value.js";
import type { Site } from "../index/records.js";
import { tableOf } from "../sites/dialect.js";
import { afterName, termAtPosition } from "../sites/positions.js";
import { contains, fileOf, placeOf, propertiesAfterSpreads, unwrap } from "../syntax/nodes.js";
import type { Place } from "../syntax/place.js";
import { argumentShape, isTestedForType } from "./argument-shapes.js";
import { unpacked } from "./builders.js";
import type { CallContext } from "./callables.js";

/** What a call hands to its entry, out of all that the registry's method gets. */
export function handedArguments(context: CallContext, { rule }: Site, args: Terms): Terms {
  const { evaluation } = context;
  if (rule.argumentList !== undefined)
    return elementsOf(evaluation, termAtPosition(evaluation, args, rule.argumentList));
  const { packedBy } = rule;
  const written = args.items.slice(rule.arguments ?? afterName(rule));
  const items = packedBy ? written.map((term) => unpacked(evaluation, term, packedBy)) : written;
  if (items.length >= (rule.argumentLimit ?? Infinity))
    return { items: items.slice(0, rule.argumentLimit), rest: undefined };
  if (rule.callback !== "dropped" || args.rest) return { items, rest: args.rest };
  const [last] = shapesOf(context, { items: items.slice(-1), rest: undefined }).known;
  const kinds = last ? alternativesIn(last).map(({ kind }) => kind) : [];
  if (last?.kind === "object" && rule.callbackKeys?.some((key) => last.fields.has(key)))
    return { items: items.slice(0, -1), rest: unknown };
  if (!kinds.includes("function") && !kinds.includes("any")) return { items, rest: undefined };
  return { items: items.slice(0, -1), rest: last?.kind === "function" ? undefined : unknown };
}

function shapeAt(context: CallContext, node: ts.Node): Shape {
  const shape = context.types.shapeAt(node);
  return (shape.kind === "any" && context.resultAt(node)) || shape;
}

export function shapesOf(context: CallContext, { items, rest }: Terms): ArgumentShapes {
  const known = items.map((term) => argumentShape(context.evaluation, term, (node) => shapeAt(context, node)));
  return { known, open: rest !== undefined };
}

/** The shapes of what a site sends. JSON that is passed on has whatever type a cast claims, so a cast counts for nothing. */
export function sentShapes(context: CallContext, site: Site, terms: Terms): ArgumentShapes {
  const { evaluation } = context;
  const ask = (node: ts.Node): Shape =>
    tableOf(site).json && isPartOfCast(evaluation, node) ? anyShape : shapeAt(context, node);
  // A wrapper that serves every name calls its parameter optional because some names need none.
  const isLeftOut = (term: Term): boolean =>
    !site.isRelayed && asPassed(term, (use) => !isTestedForType(use)).value === undefinedValue;
  const known = terms.items.map((term) => (isLeftOut(term) ? undefinedShape : argumentShape(evaluation, term, ask)));
  return { known, open: terms.rest !== undefined };
}

/** Whether an expression reads a property of a cast, or of a variable that starts as one. */
function isPartOfCast(evaluation: Evaluation, node: ts.Node): boolean {
  const isCast = (each: ts.Node): boolean => ts.isAssertionExpression(each) && !ts.isConstTypeReference(each.type);
  const written = writtenFor(evaluation, node, topScope, { stopsAt: isCast });
  return written.path.length > 0 && isCast(written.node);
}

/** Where an argument, or a part of it, is written in a call. */
export function placeOfArgument(
  { call }: { readonly call: ts.Node },
  term: Term | undefined,
  path: readonly (string | number)[] = [],
  part: "key" | "value" = "value",
): Place | undefined {
  const isInCall = (node: ts.Node | undefined): node is ts.Node => node !== undefined && contains(call, node);
  let found: ts.Node | undefined;
  let current = term;
  // A wrapper may pack what the call has written into a literal of its own, so the path may lead out of the call and back.
  for (let depth = 0; current; depth++) {
    const passed = asPassed(current);
    found = [current.node, passed.node].find(isInCall) ?? found;
    const step = path[depth];
    if (step === undefined || !passed.node) break;
    const holder = unwrap(passed.node);
    const property = propertiesAfterSpreads(holder).get(String(step));
    if (part === "key" && depth === path.length - 1 && isInCall(property?.key)) return placeOf(property.key);
    const isList = ts.isArrayLiteralExpression(holder) && !holder.elements.some(ts.isSpreadElement);
    const node = property?.value ?? (isList ? holder.elements[Number(step)] : undefined);
    current = node && { node, scope: passed.scope };
  }
  return found && placeOf(found);
}

export function closingParenthesis({ call }: { readonly call: ts.Node }): Place {
  return { file: fileOf(call), start: call.end - 1, end: call.end };
}

/** The arguments that a call hands to its entry, each with its place unless a wrapper adds it. */
export function argumentsAt(context: CallContext, site: Site): ArgumentShapes & { places: (Place | undefined)[] } {
  const terms = handedArguments(context, site, site.args);
  return { ...shapesOf(context, terms), places: terms.items.map((term) => placeOfArgument(site, term)) };
}
