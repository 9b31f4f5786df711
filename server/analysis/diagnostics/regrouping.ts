import * as ts from "typescript/ast";
import { asPassed } from "../flow/aliases.js";
import type { CallProblem } from "../signatures/judge.js";
import type { Fault, JudgedCall } from "../snapshot/fault.js";
import { contains, keyText, placeOf, unwrap } from "../syntax/nodes.js";

/**
 * Turns `{ id, shelf, sealed }` into `{ id, filter: { shelf, sealed } }`. There is no fix where other keys stand between
 * them, since to move a value would change the order in which the values are computed.
 */
export function regroupingFix(
  { call, terms }: JudgedCall,
  argument: number,
  { keys, under }: NonNullable<CallProblem["regrouping"]>,
): Fault["rewrite"] {
  const term = terms.items[argument];
  const written = term && asPassed(term).node;
  const literal = written && unwrap(written);
  if (!literal || !ts.isObjectLiteralExpression(literal) || !contains(call, literal)) return undefined;
  const properties = [...literal.properties];
  const isMoved = (each: (typeof properties)[number]): boolean =>
    !ts.isSpreadAssignment(each) && keys.includes(keyText(each.name) ?? "");
  const moved = properties.slice(properties.findIndex(isMoved), properties.findLastIndex(isMoved) + 1);
  const [first, last] = [moved[0], moved.at(-1)];
  if (!first || !last || moved.length !== keys.length || !moved.every(isMoved)) return undefined;
  const place = { ...placeOf(first), end: last.end };
  const { text } = literal.getSourceFile();
  const inner = text.slice(place.start, place.end);
  const lineStart = /\r?\n[ \t]*$/.exec(text.slice(first.pos, place.start))?.[0];
  const step = lineStart?.includes("\t") ? "\t" : "  ";
  // A template's own lines must not be indented.
  const deeper = inner.includes("`") ? inner : inner.replace(/(?<!\\\r?)\n/g, `\n${step}`);
  const object = lineStart ? `{${lineStart}${step}${deeper},${lineStart}}` : `{ ${inner} }`;
  return { title: `Move under ${JSON.stringify(under)}`, edit: { place, text: `${under}: ${object}` } };
}
