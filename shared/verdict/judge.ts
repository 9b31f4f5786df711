import { zeroFor } from "../call/invoker.js";
import { type CallOptions, type CallSettings, callSettingsFor } from "../call/options.js";
import { isInjected, planFor } from "../call/plan.js";
import { type Parameter, parametersOf } from "../call/signature.js";
import { accepts, arityOf, countMessage, parameterAt, requireRestLast, slotsOf, valueType } from "../convert/binder.js";
import { refusalSentence } from "../convert/fault.js";
import { type ConvertOptions, type Settings, settingsFor } from "../convert/settings.js";
import { CallsightError, type Path } from "../errors/error.js";
import { describeArgument, located, unknownMessage } from "../errors/messages.js";
import { describeExpected } from "../types/describe.js";
import { hasKind, isOptional, type Type } from "../types/type.js";
import { shapeOf } from "./constants.js";
import { droppedKeys } from "./dropped-keys.js";
import { hasOpaquePart, somePart } from "./opaque.js";
import { anyShape, type Shape } from "./shape.js";
import { isRefusal, type Judge } from "./shape-verdict.js";
import { createJudge } from "./shapes.js";
import type { ArgumentShapes, Judgement, Problem } from "./verdict.js";

const UNSURE: Judgement = { verdict: "maybe", problems: [] };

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

interface Declared {
  readonly name: string | undefined;
  readonly type: Type;
}

/**
 * The parameters that a caller passes: none that is injected, and a resolver's input type in place of its target.
 * Where the options or types are bad, the parameters as they are.
 */
export function passedParameters<Each extends Declared>(parameters: readonly Each[], options: CallOptions): Each[] {
  return unlessInvalid([...parameters], () => {
    const settings = callSettingsFor(options);
    const { types } = planFor({ types: parameters.map(({ type }) => type) }, settings);
    return parameters.flatMap((parameter, index) => {
      const type = types[index] as Type;
      if (isInjected(type)) return [];
      const zeroed = settings.missing === "zero" && type.kind !== "rest" && "optional" in parameter;
      return { ...parameter, type, ...(zeroed ? { optional: true } : {}) };
    });
  });
}

/** The settings by which arguments convert. Nothing where the options are bad. */
export function conversionSettings(options: CallOptions): Settings | undefined {
  return unlessInvalid(undefined, () => callSettingsFor(options).conversion);
}

/** Each doubles the number of readings of a call. */
const MAX_OPAQUE_PARAMETERS = 6;

/** Predicts whether a callable with these declared parameters binds the arguments. A wrong count is the first problem. */
export function judgeCall(
  name: string,
  parameters: readonly Declared[],
  args: ArgumentShapes,
  options: CallOptions,
): Judgement {
  return unlessInvalid(UNSURE, () => {
    const settings = callSettingsFor(options);
    const judge = createJudge(settings.conversion);
    const declared = parameters.map(({ type }) => type);
    requireRestLast(declared);
    // A target that could not be read may be that of any parameter.
    const suppliers = settings.resolvers?.filter(({ kind }) => kind !== "receiver") ?? [];
    if (suppliers.some(({ target }) => typeof target !== "function" && hasKind(target, "opaque"))) return UNSURE;

    const plan = planFor({ types: declared }, settings);
    const passed = parametersOf(
      plan,
      parameters.map((each) => each.name),
      settings,
    );
    const judgement = judgePassed(name, passed, args, settings, judge);
    if (judgement.verdict === "always" && plan.finish) return { ...judgement, verdict: "maybe" };
    if (judgement.verdict !== "never") return judgement;

    // A parameter that could not be read may be an injected one, which moves up those after it.
    const opaque = passed.filter(({ type }) => hasKind(type, "opaque"));
    if (opaque.length > MAX_OPAQUE_PARAMETERS) return UNSURE;
    const readings = opaque.reduce(
      (lists, left) => lists.flatMap((list) => [list, list.filter((each) => each !== left)]),
      [passed],
    );
    const binds = (list: Parameter[]): boolean => judgePassed(name, list, args, settings, judge).verdict !== "never";
    return readings.slice(1).some(binds) ? UNSURE : judgement;
  });
}

function judgePassed(
  name: string,
  parameters: readonly Parameter[],
  args: ArgumentShapes,
  { missing }: CallSettings,
  judge: Judge,
): Judgement {
  const types = parameters.map(({ type }) => type);
  const slots = slotsOf(types).map(({ rest }, index) => ({ ...(parameters[index] as Parameter), rest }));
  const count = countProblem(name, slots, args);
  const shapes = args.known.slice(0, arityOf(slots).max);
  const takesZero = ({ type, rest }: Parameter): boolean => missing === "zero" && !rest && !isOptional(type);
  if (!args.open) while (shapes.length <= slots.findLastIndex(takesZero)) shapes.push(shapeOf(undefined));
  const judgements = shapes.map((shape, index) => {
    const parameter = parameterAt(parameters, index);
    const subject = `${name}: ${describeArgument(index, parameter.name)}`;
    const given = takesZero(parameter) ? withZero(shape, parameter.type) : shape;
    return judgeArgument(given, valueType(parameter.type), index, subject, judge);
  });
  const verdicts = judgements.map(({ verdict }) => verdict);
  const problems = [...(count ? [count] : []), ...judgements.flatMap((judgement) => judgement.problems)];
  if (count || verdicts.includes("never")) return { verdict: "never", problems };
  const unsure = args.open || verdicts.includes("maybe") || types.some(hasOpaquePart);
  return { verdict: unsure ? "maybe" : "always", problems };
}

/** The shape with the type's zero in place of `undefined`. */
function withZero(shape: Shape, type: Type): Shape {
  if (shape.kind === "union") return { ...shape, members: shape.members.map((member) => withZero(member, type)) };
  if (shape.kind !== "constant" || shape.value !== undefined) return shape;
  // A default may be one that could not be read, and a schema is the user's code.
  const isUnknown = somePart(type, ({ kind }) => kind === "opaque" || kind === "default" || kind === "schema");
  return isUnknown ? anyShape : shapeOf(zeroFor(type));
}

/** Predicts whether `convert` succeeds. Its problems are those of argument 0. */
export function judgeValue(shape: Shape, type: Type, options: ConvertOptions): Judgement {
  return unlessInvalid(UNSURE, () => judgeArgument(shape, type, 0, "", createJudge(settingsFor(options))));
}

/** Bad options or types throw where they are defined, which is no fault of the call. */
export function unlessInvalid<Answer>(fallback: Answer, decide: () => Answer): Answer {
  try {
    return decide();
  } catch (error) {
    if (error instanceof CallsightError) return fallback;
    throw error;
  }
}

function judgeArgument(shape: Shape, type: Type, argument: number, subject: string, judge: Judge): Judgement {
  const judged = judge.verdictOn(shape, type);
  const problems: Problem[] = [];
  if (isRefusal(judged)) {
    const { path } = judged;
    const message = located(subject, path, refusalSentence(describeExpected(judged.type), judged.got, judged.reason));
    problems.push({ code: "argument-type", message, argument, path: writtenPart(shape, path) });
  }
  for (const { path, key, suggestion } of droppedKeys(shape, type, judge)) {
    const message = located(subject, path, `the handler never gets the ${unknownMessage("key", key, suggestion)}`);
    const hint = suggestion === undefined ? {} : { suggestion };
    problems.push({ code: "unknown-property", message, argument, path: [...path, key], ...hint });
  }
  return { verdict: judged.verdict, problems };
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
