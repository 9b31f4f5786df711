import * as ts from "typescript/ast";
import type { Evaluation } from "../../../flow/evaluation.js";
import { evaluate } from "../../../flow/values/expressions.js";
import { topScope } from "../../../flow/values/value.js";
import { callsNamed } from "../named-calls.js";
import { isEngineExport } from "../packages.js";

export const inspectingWords = ["getPath", "setPath", "hasPath", "callMethod", "tryCallMethod"] as const;

/** A call of `callsight/inspect` that reaches into a value by a path, or by a method's name. */
export interface Inspection {
  readonly call: ts.CallExpression;
  readonly word: (typeof inspectingWords)[number];
  readonly wants: "field" | "method";
  readonly subject: ts.Node;
  /** The path, or the method's name. */
  readonly selector: ts.Node;
  readonly rest: readonly ts.Node[];
}

export function inspectionOf(evaluation: Evaluation, call: ts.Node): Inspection | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  const [subject, selector, ...rest] = [...call.arguments];
  if (!subject || !selector || ts.isSpreadElement(subject)) return undefined;
  const callee = evaluate(evaluation, call.expression, topScope);
  const word = inspectingWords.find((each) => isEngineExport(callee, each, "/inspect"));
  return word && { call, word, wants: word.endsWith("Path") ? "field" : "method", subject, selector, rest };
}

export function inspectionsIn(evaluation: Evaluation, file: string): Inspection[] {
  return callsNamed(evaluation, file, inspectingWords).flatMap((call) => inspectionOf(evaluation, call) ?? []);
}
