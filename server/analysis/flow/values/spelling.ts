import * as ts from "typescript/ast";
import { spellingOf } from "../../syntax/nodes.js";
import type { Place } from "../../syntax/place.js";
import type { Constant } from "./value.js";

/** Where a stretch of a string's value is written. Nothing where escapes make the source differ from the value. */
export function placeInString({ origin, value }: Constant, part: { start: number; end: number }): Place | undefined {
  if (!origin || !ts.isStringLiteralLikeNode(origin)) return undefined;
  const { file, start, end } = spellingOf(origin);
  const isPlain = origin.getSourceFile().text.slice(start, end) === value;
  return isPlain ? { file, start: start + part.start, end: start + part.end } : undefined;
}
