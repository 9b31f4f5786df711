import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import type { RuleMatch } from "../../index/records.js";
import { Memo } from "../../store/memo.js";
import { lookUp } from "../../syntax/lexical.js";
import { unwrap } from "../../syntax/nodes.js";
import type { ScanContext } from "../context.js";
import type { Dialect } from "../dialect.js";
import { type Marks, ReceiverKinds } from "./marks.js";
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
    const marks = marksOfReceiver(evaluation, dialect, callee.expression);
    if (marks.length === 0) continue;
    const matches = candidates.filter(
      (each) =>
        each.dialect === dialect &&
        marks.every((mark) => mark.is === "kind" && each.rule.receiver?.includes(mark.kind)),
    );
    if (matches.length > 0 || (marks.length === 1 && marks[0]?.is === "kind")) return matches;
  }
  return undefined;
}

const answers = new WeakMap<Evaluation, Map<Dialect, Memo<ts.Node, Marks>>>();

/** A file is scanned several times, and all uses of a variable have one answer, so each is worked out once. */
function marksOfReceiver(evaluation: Evaluation, dialect: Dialect, receiver: ts.Node): Marks {
  const byDialect = answers.get(evaluation) ?? new Map<Dialect, Memo<ts.Node, Marks>>();
  const memo = byDialect.get(dialect) ?? new Memo<ts.Node, Marks>(evaluation.files.store);
  answers.set(evaluation, byDialect.set(dialect, memo));
  const [declaration] = ts.isIdentifier(receiver) ? lookUp(receiver.text, receiver, "value") : [];
  return memo.get(declaration ?? receiver, () => {
    const tracer = new Tracer(evaluation, new ReceiverKinds(dialect));
    const marks = tracer.of(receiver);
    return tracer.isCutShort ? [] : marks;
  });
}
