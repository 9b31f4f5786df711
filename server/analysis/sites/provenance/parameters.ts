import * as ts from "typescript/ast";
import { callersOf, mentionsOf } from "../../flow/callers.js";
import { evaluate } from "../../flow/values/expressions.js";
import { alternatives, topScope } from "../../flow/values/value.js";
import { type FunctionNode, fileOf, parametersOf, unwrap, withWrapping } from "../../syntax/nodes.js";
import { bindCallOn } from "../../syntax/value-uses.js";
import type { Marks } from "./marks.js";
import type { Tracer } from "./tracer.js";

/** The methods that hand their callback what a collection or a promise holds. */
const visiting = /^(?:forEach|map|flatMap|filter|find|some|every|then)$/;

/** Where the values of a parameter without a telling type come from: the method that calls back, or the callers. */
export function marksOfParameter(tracer: Tracer, parameter: ts.ParameterDeclaration): Marks {
  const { evaluation } = tracer;
  const fn = parameter.parent;
  if (!ts.isFunctionLikeDeclaration(fn)) return [];
  const position = parametersOf(fn).indexOf(parameter);
  if (ts.isCallExpression(withWrapping(fn).parent)) return passedTo(tracer, fn, position);
  const isOutsideTests = (node: ts.Node): boolean =>
    fileOf(node) === fileOf(fn) || !evaluation.files.isTest(fileOf(node));
  const passed = callersOf(evaluation, fn).flatMap(({ call }) => {
    const argument = isOutsideTests(call) ? call.arguments?.[position] : undefined;
    return argument ? tracer.of(argument) : [];
  });
  const mentions = (mentionsOf(evaluation, fn) ?? []).filter(isOutsideTests);
  return [
    ...passed,
    ...mentions.flatMap((mention) => {
      // `fn.bind(this)` has the parameters of `fn`.
      const binding = bindCallOn(mention);
      const use = binding?.arguments.length === 1 ? binding : mention;
      const call = withWrapping(use).parent;
      const isArgument = ts.isCallExpression(call) && call.expression !== withWrapping(use);
      return isArgument && standsFor(tracer, mention, fn) ? passedTo(tracer, use, position) : [];
    }),
  ];
}

function standsFor({ evaluation }: Tracer, mention: ts.Node, fn: FunctionNode): boolean {
  const values = alternatives(evaluate(evaluation, mention, topScope));
  return values.some((each) => each.kind === "function" && each.node === fn);
}

/** What the call that holds a function passes to one of its parameters. */
function passedTo(tracer: Tracer, callback: ts.Node, position: number): Marks {
  const outer = withWrapping(callback);
  const call = outer.parent as ts.CallExpression;
  if (call.expression === outer) return tracer.ofAll([...call.arguments].slice(position, position + 1));
  const callee = unwrap(call.expression);
  if (position !== 0) return [];
  if (!ts.isPropertyAccessExpression(callee)) return tracer.of(callee).filter(({ is }) => is === "node");
  const owner = tracer.of(callee.expression);
  if (visiting.test(callee.name.text)) return owner;
  const first = evaluate(tracer.evaluation, call.arguments[0] ?? call, topScope);
  return tracer.kinds.ofCallback(owner, callee.name.text, first.kind === "constant" ? String(first.value) : undefined);
}
