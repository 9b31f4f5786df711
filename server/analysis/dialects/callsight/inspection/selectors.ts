import * as ts from "typescript/ast";
import { parsePath } from "../../../../../shared/analysis.js";
import type { Key } from "../../../checker/members.js";
import type { Evaluation } from "../../../flow/evaluation.js";
import { evaluate } from "../../../flow/values/expressions.js";
import { placeInString } from "../../../flow/values/spelling.js";
import { topScope } from "../../../flow/values/value.js";
import { contains, placeOf, unwrap } from "../../../syntax/nodes.js";
import type { Place } from "../../../syntax/place.js";
import type { Inspection } from "./calls.js";

export interface Segment {
  readonly key: Key;
  readonly place: Place;
  /** Whether `place` holds this key's characters and nothing else. */
  readonly spelled: boolean;
}

/** The keys of a path, or a method's name, as far as they are constant. A malformed path has none. */
export function segmentsOf(evaluation: Evaluation, { selector, wants }: Inspection): Segment[] {
  const written = unwrap(selector);
  const isList = wants === "field" && ts.isArrayLiteralExpression(written);
  const segments: Segment[] = [];
  for (const node of isList ? written.elements : [selector]) {
    const value = evaluate(evaluation, node, topScope);
    if (value.kind !== "constant" || (typeof value.value !== "string" && typeof value.value !== "number")) break;
    const text = String(value.value);
    const { segments: parts, problem } =
      isList || wants === "method"
        ? { segments: [{ key: value.value, start: 0, end: text.length }], problem: undefined }
        : parsePath(text);
    for (const part of problem ? [] : parts) {
      const inner = value.origin && contains(node, value.origin) ? placeInString(value, part) : undefined;
      const spelled = inner !== undefined && inner.end > inner.start;
      segments.push({ key: part.key, place: spelled ? inner : placeOf(node), spelled });
    }
  }
  return segments;
}
