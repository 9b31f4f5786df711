import { compile } from "../convert/compile.js";
import { FAILED, latest } from "../convert/fault.js";
import { keyedOf } from "../convert/keyed.js";
import { itemsOf } from "../convert/lists.js";
import { type Settings, settingsFor } from "../convert/settings.js";
import { t } from "../convert/t.js";
import { likeliestFault } from "../convert/union.js";
import { describeValue } from "../errors/describe-value.js";
import type { Type } from "../types/type.js";
import { callsBack, inputOfSchema, isBuiltIn, isCustom } from "./callbacks.js";
import { constantOf } from "./constants.js";
import { judgeList } from "./lists.js";
import { judgeDictionary, judgeObject } from "./objects.js";
import { hasOpaquePart } from "./opaque.js";
import { ALWAYS, eitherOf, isRefusal, type Judge, MAYBE, type Outcome, type Refusal, refusal } from "./outcome.js";
import { lookalikesOf, type SampledShape, samplesOf } from "./samples.js";
import type { Shape } from "./shape.js";

/** Past this many nested judgements the verdict is `maybe`, long before the stack runs out. */
const MAX_NESTING = 300;

export function createJudge(settings: Settings): Judge {
  const known = new Map<Shape, Map<Type, Outcome>>();
  let nesting = 0;
  const judge: Judge = {
    settings,
    outcome(shape, type) {
      const byType = known.get(shape) ?? new Map<Type, Outcome>();
      const earlier = byType.get(type);
      if (earlier || nesting >= MAX_NESTING) return earlier ?? MAYBE;
      // A recursive type that comes back to this pair finds `maybe`, which is never wrong.
      known.set(shape, byType.set(type, MAYBE));
      nesting++;
      const outcome = judgeShape(shape, type, judge);
      nesting--;
      byType.set(type, outcome);
      return outcome;
    },
  };
  return judge;
}

function judgeShape(shape: Shape, type: Type, judge: Judge): Outcome {
  const constant = constantOf(shape);
  const { settings } = judge;
  if (constant && !callsBack(type, settings)) return judgeConstant(constant.value, type, settings);
  if (isCustom(type, settings)) return MAYBE;
  if (type.kind === "unknown") return ALWAYS;
  if (type.kind === "opaque" || shape.kind === "any") return MAYBE;
  if (shape.kind === "union") {
    const outcome = eitherOf(shape.members.map((member) => judge.outcome(member, type)));
    return isRefusal(outcome) && !outcome.trail ? refusal(shape, outcome.type) : outcome;
  }
  if (type.kind === "schema") return judgeSchema(shape, type);
  if (type.kind === "validated") return judgeValidated(shape, type, judge);
  if ("inner" in type) {
    const absent = type.kind === "nullable" ? null : undefined;
    const isAbsent = type.kind !== "annotated" && constant && constant.value === absent;
    return isAbsent ? MAYBE : judge.outcome(shape, type.inner);
  }
  if (type.kind === "lazy") return judge.outcome(shape, type.resolve());
  if (type.kind === "union") return judgeUnion(shape, type, type.members, judge);
  if (shape.kind === "constant") return judgeAsContainer(shape, type, settings);
  const outcome = judgeSampled(shape, type, judge);
  if (shape.kind !== "object") return outcome;
  return eitherOf([outcome, ...lookalikesOf(shape).map((other) => judge.outcome(other, type))]);
}

function judgeConstant(value: unknown, type: Type, settings: Settings): Outcome {
  if (compile(type, settings)(value) !== FAILED) return hasOpaquePart(type) ? MAYBE : ALWAYS;
  const { received, ...fault } = latest;
  return { ...fault, verdict: "never", got: describeValue(received) };
}

/** A schema converts by its own rules, but takes nothing that is not of its input type. */
function judgeSchema(shape: Shape, type: Type): Outcome {
  const input = inputOfSchema(type);
  const outcome = input ? createJudge(settingsFor({ mode: "strict" })).outcome(shape, input) : MAYBE;
  return isRefusal(outcome) ? outcome : MAYBE;
}

function judgeValidated(shape: Shape, type: Extract<Type, { kind: "validated" }>, judge: Judge): Outcome {
  const builtIn = type.validators.filter(isBuiltIn);
  const known = builtIn.length < type.validators.length ? type.inner.validate(...(builtIn as never[])) : type.inner;
  const outcome = judge.outcome(shape, known);
  return isRefusal(outcome) ? outcome : MAYBE;
}

/** A primitive against a type in whose parts the user's code has a say: only the outermost rule is certain. */
function judgeAsContainer(shape: Extract<Shape, { kind: "constant" }>, type: Type, settings: Settings): Outcome {
  const isText = typeof shape.value === "string";
  if ("element" in type || type.kind === "tuple") {
    return itemsOf(isText ? "[]" : shape.value, type, settings) ? MAYBE : refusal(shape, type);
  }
  const isKeyed = type.kind === "object" || type.kind === "map" || type.kind === "record";
  return isKeyed && !keyedOf(shape.value, type, settings) ? refusal(shape, type) : MAYBE;
}

function judgeUnion(shape: Shape, type: Type, members: readonly Type[], judge: Judge): Outcome {
  const outcomes = members.map((member) => judge.outcome(shape, member));
  if (!outcomes.every(isRefusal)) return outcomes.includes(ALWAYS) ? ALWAYS : MAYBE;
  return likeliestFault<Refusal>(outcomes) ?? refusal(shape, type);
}

function judgeSampled(shape: SampledShape, type: Type, judge: Judge): Outcome {
  const { settings } = judge;
  const samples = samplesOf(shape, type);
  const refused = refusal(shape, type);
  // Text may spell any list or object, wherever text is read at all.
  const isText = shape.kind === "primitive" && shape.name === "string";
  switch (type.kind) {
    case "array":
    case "set":
    case "rest":
    case "tuple":
      if (!itemsOf(isText ? "[]" : samples[0], type, settings)) return refused;
      return isText ? MAYBE : judgeList(shape, type, judge);
    case "object":
    case "map":
    case "record":
      if (!keyedOf(isText ? "{}" : samples[0], type, settings)) return refused;
      if (shape.kind !== "object") return MAYBE;
      if (type.kind === "object" && type.class && settings.mode === "strict" && shape.exact) return refused;
      return type.kind === "object" ? judgeObject(shape, type, judge) : judgeDictionary(shape, type, judge);
    case "instance":
      if (shape.kind === "primitive") return refused;
      return shape.kind === "object" && shape.exact && !(samples[0] instanceof type.class) ? refused : MAYBE;
    default: {
      if (callsBack(type, settings)) return MAYBE;
      const convert = compile(type, settings);
      const outcome = eitherOf(samples.map((sample) => (convert(sample) === FAILED ? refused : ALWAYS)));
      if (outcome === MAYBE && type.kind === "bytes" && shape.kind === "tuple") {
        return judge.outcome(shape, t.array(t.uint8));
      }
      // No finite list of values covers a type that has more values than its samples.
      const isChoice = type.kind === "enum" || type.kind === "literal";
      const isBoolean = shape.kind === "primitive" && shape.name === "boolean";
      return outcome === ALWAYS && isChoice && !isBoolean ? MAYBE : outcome;
    }
  }
}
