import * as ts from "typescript/ast";
import { statementOf } from "../../syntax/lexical.js";
import { parametersOf, unwrap, withWrapping } from "../../syntax/nodes.js";
import type { Evaluation } from "../evaluation.js";
import { keysOf } from "./builtins.js";
import { evaluate, valueOfTerm } from "./expressions.js";
import { element } from "./members.js";
import { alternatives, constant, derivedFrom, type Need, type Term, unknown, type Value } from "./value.js";

/** The rounds of a loop: what its variables are bound to in each. */
export interface Rounds {
  readonly known: readonly (readonly (readonly [ts.Node, Term])[])[];
  /** Whether some of them may not run. */
  readonly uncertain: boolean;
  /** What else is iterated, where that is not known. */
  readonly rest: Value | undefined;
}

const iteratingMethods: ReadonlySet<string> = new Set(["forEach", "map", "flatMap"]);

/** The rounds of the `for` statement or `forEach` callback whose variable is needed; nothing for another parameter. */
export function roundsFor(evaluation: Evaluation, { declaration, scope }: Need): Rounds | undefined {
  const loop = statementOf(declaration);
  if (ts.isForOfStatement(loop) || ts.isForInStatement(loop)) {
    const iterated = evaluate(evaluation, loop.expression, scope);
    return rounds(ts.isForInStatement(loop) ? keysOf(evaluation, iterated) : iterated, (item) => [[declaration, item]]);
  }
  const callback = declaration.parent;
  if (!ts.isArrowFunction(callback) && !ts.isFunctionExpression(callback)) return undefined;
  const call = withWrapping(callback).parent;
  if (!ts.isCallExpression(call) || call.arguments[0] !== withWrapping(callback)) return undefined;
  const method = unwrap(call.expression);
  if (!ts.isPropertyAccessExpression(method) || !iteratingMethods.has(method.name.text)) return undefined;
  return rounds(evaluate(evaluation, method.expression, scope), (item, keyed) => {
    const part = (index: number): Term => ({
      value: element(evaluation, valueOfTerm(evaluation, item), constant(index)),
    });
    const args = keyed ? [part(1), part(0)] : [item];
    return parametersOf(callback).map((parameter, index) => [parameter, args[index] ?? { value: unknown }]);
  });
}

function rounds(iterated: Value, bind: (item: Term, keyed: boolean) => (readonly [ts.Node, Term])[]): Rounds {
  const known: (readonly [ts.Node, Term])[][] = [];
  let uncertain = iterated.kind === "union";
  let rest: Value | undefined;
  for (const source of alternatives(iterated)) {
    if (source.kind !== "list") rest ??= derivedFrom(source);
    else {
      for (const item of source.items) known.push(bind(item, source.keyed === true));
      uncertain ||= source.filtered === true;
      rest ??= source.rest;
    }
  }
  return { known, uncertain, rest };
}
