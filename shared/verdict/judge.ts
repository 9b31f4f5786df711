import { accepts, arityOf, countMessage, parameterAt, requireRestLast, slotsOf, valueType } from "../call/binder.js";
import { pathOf } from "../convert/fault.js";
import { type ConvertOptions, settingsFor } from "../convert/settings.js";
import { CallsightError, type Path } from "../errors/error.js";
import { describeArgument, located, mismatch, unknownMessage } from "../errors/messages.js";
import { describeExpected } from "../types/describe.js";
import type { Type } from "../types/type.js";
import { droppedKeys } from "./dropped-keys.js";
import { hasOpaquePart } from "./opaque.js";
import { isRefusal, type Judge } from "./outcome.js";
import type { Shape } from "./shape.js";
import { createJudge } from "./shapes.js";
import type { ArgumentShapes, Judgement, Problem } from "./verdict.js";

/** What is wrong with the number of arguments, whatever a spread among them may add. */
export function countProblem(
  name: string,
  parameters: readonly { name: string | undefined; optional: boolean; rest: boolean }[],
  { known, open }: ArgumentShapes,
): Problem | undefined {
  const arity = arityOf(parameters);
  if (accepts(arity, open ? Math.max(known.length, arity.min) : known.length)) return undefined;
  const message = countMessage(name, parameters, known.length, open);
  return { code: "argument-count", message, argument: Math.min(known.length, arity.max), path: [] };
}

/** Predicts whether a callable binds these arguments. A wrong count comes first among the problems. */
export function judgeCall(
  name: string,
  parameters: readonly { name: string | undefined; type: Type }[],
  args: ArgumentShapes,
  options: ConvertOptions,
): Judgement {
  return judging(options, (judge) => {
    const types = parameters.map(({ type }) => type);
    requireRestLast(types);
    const slots = slotsOf(types).map((slot, index) => ({ ...slot, name: parameters[index]?.name }));
    const count = countProblem(name, slots, args);
    const judgements = args.known.slice(0, arityOf(slots).max).map((shape, index) => {
      const parameter = parameterAt(parameters, index);
      const subject = `${name}: ${describeArgument(index, parameter.name)}`;
      return judgeArgument(shape, valueType(parameter.type), index, subject, judge);
    });
    const verdicts = judgements.map(({ verdict }) => verdict);
    const problems = [...(count ? [count] : []), ...judgements.flatMap((judgement) => judgement.problems)];
    if (count || verdicts.includes("never")) return { verdict: "never", problems };
    const unsure = args.open || verdicts.includes("maybe") || types.some(hasOpaquePart);
    return { verdict: unsure ? "maybe" : "always", problems };
  });
}

/** Predicts whether `convert` succeeds. Its problems are those of argument 0. */
export function judgeValue(shape: Shape, type: Type, options: ConvertOptions): Judgement {
  return judging(options, (judge) => judgeArgument(shape, type, 0, "", judge));
}

/** Bad options or types throw where they are defined, which is no fault of the call. */
function judging(options: ConvertOptions, decide: (judge: Judge) => Judgement): Judgement {
  try {
    return decide(createJudge(settingsFor(options)));
  } catch (error) {
    if (error instanceof CallsightError) return { verdict: "maybe", problems: [] };
    throw error;
  }
}

function judgeArgument(shape: Shape, type: Type, argument: number, subject: string, judge: Judge): Judgement {
  const outcome = judge.outcome(shape, type);
  const problems: Problem[] = [];
  if (isRefusal(outcome)) {
    const path = pathOf(outcome.trail);
    const message = located(subject, path, mismatch(describeExpected(outcome.type), outcome.got, outcome.reason));
    problems.push({ code: "argument-type", message, argument, path: writtenPart(shape, path) });
  }
  for (const { path, key, suggestion } of droppedKeys(shape, type, judge)) {
    const message = located(subject, path, `conversion drops the ${unknownMessage("key", key, suggestion)}`);
    const hint = suggestion === undefined ? {} : { suggestion };
    problems.push({ code: "unknown-property", message, argument, path: [...path, key], ...hint });
  }
  return { verdict: outcome.verdict, problems };
}

/** As much of a path as the argument spells out: not a missing key, nor what lies inside JSON text. */
function writtenPart(shape: Shape, path: Path): Path {
  let part: Shape | undefined = shape;
  const end = path.findIndex((key) => {
    if (part?.kind === "tuple" && typeof key === "number") part = part.elements[key];
    else part = part?.kind === "object" && typeof key === "string" ? part.fields.get(key)?.shape : undefined;
    return !part;
  });
  return end < 0 ? path : path.slice(0, end);
}
