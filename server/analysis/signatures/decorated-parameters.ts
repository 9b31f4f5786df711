import * as ts from "typescript/ast";
import { anyShape, type Shape } from "../../../shared/analysis.js";
import type { Evaluation } from "../flow/evaluation.js";
import { evaluate } from "../flow/values/expressions.js";
import { topScope } from "../flow/values/value.js";
import { writtenPath } from "../syntax/nodes.js";
import type { Plain } from "./callable.js";
import type { PlainParameter, PlainSignature } from "./plain-signatures.js";

/** A decorator by the name that its package exports, or else by the name that is written. */
export interface Decoration {
  readonly name: string;
  readonly args: readonly ts.Node[];
}

export function decorationsOf(evaluation: Evaluation, node: ts.Node | undefined): Decoration[] {
  const modifiers: Iterable<ts.Node> = (node as ts.ParameterDeclaration | undefined)?.modifiers ?? [];
  return [...modifiers].filter(ts.isDecorator).map(({ expression }) => {
    const callee = ts.isCallExpression(expression) ? expression.expression : expression;
    const value = evaluate(evaluation, callee, topScope);
    const name = (value.kind === "opaque" ? value.name : undefined) ?? writtenPath(callee).at(-1) ?? "";
    return { name, args: ts.isCallExpression(expression) ? [...expression.arguments] : [] };
  });
}

/**
 * A decorated method as its callers see it: it takes one message. A decorator in `picks` gives a parameter that message,
 * or one key of it, and any other decorator injects something else. Without decorators, the first parameter gets it.
 */
export function takingOneMessage(evaluation: Evaluation, callable: Plain, picks: readonly string[]): Plain {
  const overloads = callable.overloads.map((overload): PlainSignature => {
    const message = messageParameter(evaluation, overload.parameters, picks);
    return { ...overload, parameters: message ? [message] : [] };
  });
  return { ...callable, overloads, ignoresAll: overloads.some(({ parameters }) => parameters.length === 0) };
}

function messageParameter(
  evaluation: Evaluation,
  parameters: readonly PlainParameter[],
  picks: readonly string[],
): PlainParameter | undefined {
  const decorations = parameters.map(({ declaration }) => decorationsOf(evaluation, declaration));
  if (decorations.every((each) => each.length === 0)) return parameters[0];
  const fields = new Map<string, PlainParameter>();
  for (const [index, parameter] of parameters.entries()) {
    const pick = decorations[index]?.find(({ name }) => picks.includes(name));
    if (!pick) continue;
    const [first, second] = pick.args.map((argument) => evaluate(evaluation, argument, topScope));
    const key = first?.kind === "constant" && typeof first.value === "string" ? first.value : undefined;
    // Whatever else the decorator is given may convert the value, or supply one.
    const isConverted = (key === undefined ? first : second) !== undefined;
    const taken = isConverted ? { ...parameter, shape: anyShape, optional: true } : parameter;
    if (!key) return taken;
    fields.set(key, taken);
  }
  if (fields.size === 0) return undefined;
  const shape: Shape = {
    kind: "object",
    exact: false,
    fields: new Map(
      [...fields].map(([key, each]) => [
        key,
        { shape: each.shape, optional: each.optional || each.shape.kind === "any" },
      ]),
    ),
  };
  return { name: "message", optional: false, rest: false, shape, typed: true, declaration: undefined, picked: fields };
}
