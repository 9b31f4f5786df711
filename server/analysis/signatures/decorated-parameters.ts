import { anyShape, type Shape } from "../../../shared/analysis.js";
import type { Evaluation } from "../flow/evaluation.js";
import { evaluate } from "../flow/values/expressions.js";
import { topScope } from "../flow/values/value.js";
import { decorationsOf } from "../sites/decorations.js";
import type { SiteRule } from "../sites/dialect.js";
import type { Plain } from "./callable.js";
import type { PlainParameter, PlainSignature } from "./plain-signatures.js";

type DecoratorRule = NonNullable<SiteRule["decorator"]>;

/**
 * A decorated method as its callers see it: it takes one message. A decorator in `picks` gives a parameter that message,
 * or one key of it, and any other decorator injects something else. Without decorators, it goes by position.
 */
export function takingOneMessage(evaluation: Evaluation, callable: Plain, rule: DecoratorRule): Plain {
  const overloads = callable.overloads.map((overload): PlainSignature => {
    const message = messageParameter(evaluation, overload.parameters, rule);
    return { ...overload, parameters: message ? [message] : [] };
  });
  return { ...callable, overloads, ignoresAll: overloads.some(({ parameters }) => parameters.length === 0) };
}

function messageParameter(
  evaluation: Evaluation,
  parameters: readonly PlainParameter[],
  { picks = [], harmless = [], injected = 0 }: DecoratorRule,
): PlainParameter | undefined {
  const decorations = parameters.map(({ declaration }) => decorationsOf(evaluation, declaration));
  if (decorations.every((each) => each.length === 0)) return parameters[injected];
  const fields = new Map<string, PlainParameter>();
  for (const [index, parameter] of parameters.entries()) {
    const pick = decorations[index]?.find(({ name }) => picks.includes(name));
    if (!pick) continue;
    const given = pick.args.map((argument) => evaluate(evaluation, argument, topScope));
    const [first] = given;
    const key = first?.kind === "constant" && typeof first.value === "string" ? first.value : undefined;
    // Whatever else the decorator is given may convert the value, or supply one.
    const isConverted = given
      .slice(key === undefined ? 0 : 1)
      .some((value) => value.kind !== "opaque" || !harmless.includes((value.call ? value.parent : value)?.name ?? ""));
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
