import * as ts from "typescript/ast";
import { unwrap } from "../../syntax/nodes.js";
import type { ScanContext } from "../context.js";
import type { RuleMatch } from "../records.js";
import { ReceiverKinds } from "./marks.js";
import { Tracer } from "./tracer.js";

/**
 * The rules that a method matches by where its receiver came from. All its known origins have to suit a rule. The answer
 * is an empty list for a dialect's own object that has no such rule, and nothing for any other receiver.
 */
export function matchByProvenance({ evaluation, rules }: ScanContext, expression: ts.Node): RuleMatch[] | undefined {
  const callee = unwrap(expression);
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  const candidates = rules.named(callee.name.text).filter(({ rule }) => rule.receiver);
  for (const dialect of new Set(candidates.map((each) => each.dialect))) {
    const tracer = new Tracer(evaluation, new ReceiverKinds(dialect));
    const marks = tracer.of(callee.expression);
    if (tracer.isCutShort || marks.length === 0) continue;
    const matches = candidates.filter(
      (each) =>
        each.dialect === dialect &&
        marks.every((mark) => mark.is === "kind" && each.rule.receiver?.includes(mark.kind)),
    );
    if (matches.length > 0 || (marks.length === 1 && marks[0]?.is === "kind")) return matches;
  }
  return undefined;
}
