import { compile } from "../convert/compile.js";
import { FAILED, latestFault } from "../convert/fault.js";
import { keyedOf } from "../convert/keyed.js";
import { itemsOf } from "../convert/lists.js";
import { takesUrlText } from "../convert/scalars.js";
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
import { lookalikesOf, type SampledShape, samplesOf } from "./samples.js";
import type { Shape } from "./shape.js";
import {
  ALWAYS,
  eitherOf,
  isRefusal,
  type Judge,
  MAYBE,
  type Refusal,
  refusal,
  type ShapeVerdict,
} from "./shape-verdict.js";

/** Past this many nested judgements the verdict is `maybe`, long before the stack runs out. */
const MAX_NESTING = 300;

export function createJudge(settings: Settings): Judge {
  const known = new Map<Shape, Map<Type, ShapeVerdict>>();
  let nesting = 0;
  const judge: Judge = {
    settings,
    verdictOn(shape, type) {
      const byType = known.get(shape) ?? new Map<Type, ShapeVerdict>();
      const earlier = byType.get(type);
      if (earlier || nesting >= MAX_NESTING) return earlier ?? MAYBE;
      // A recursive type that comes back to this pair finds `maybe`, which is never wrong.
      known.set(shape, byType.set(type, MAYBE));
      nesting++;
      const judged = judgeShape(shape, type, judge);
      nesting--;
      byType.set(type, judged);
      return judged;
    },
  };
  return judge;
}

/** Judges by a schema's input type, on which none of the registry's options has a bearing. */
export function schemaJudge(): Judge {
  return createJudge(settingsFor({ mode: "strict" }));
}

function judgeShape(shape: Shape, type: Type, judge: Judge): ShapeVerdict {
  const constant = constantOf(shape, true);
  const { settings } = judge;
  // Whether blank text is absent depends on where it stands, which is not known here.
  if (settings.blank === "absent" && (constant ? constant.value === "" : isText(shape))) return MAYBE;
  if (constant && !callsBack(type, settings)) return judgeConstant(constant.value, type, settings);
  if (isCustom(type, settings)) return MAYBE;
  if (type.kind === "unknown") return ALWAYS;
  if (type.kind === "opaque" || shape.kind === "any") return MAYBE;
  if (shape.kind === "union") {
    const judged = eitherOf(shape.members.map((member) => judge.verdictOn(member, type)));
    if (!isRefusal(judged) || judged.path.length) return judged;
    // The message shows the whole union. A remark is about one member, but a validator's demand holds for them all.
    return refusal(shape, judged.type, judged.type.kind === "validated" ? judged.reason : undefined);
  }
  if (type.kind === "schema") return judgeSchema(shape, type);
  if (type.kind === "validated") return judgeValidated(shape, type, judge);
  if ("inner" in type) {
    const absent = type.kind === "nullable" ? null : undefined;
    const isAbsent = type.kind !== "annotated" && constant && constant.value === absent;
    return isAbsent ? MAYBE : judge.verdictOn(shape, type.inner);
  }
  if (type.kind === "lazy") return judge.verdictOn(shape, type.resolve());
  if (type.kind === "union") return judgeUnion(shape, type, type.members, judge);
  if (shape.kind === "constant") return judgeAsContainer(shape, type, settings);
  const judged = judgeSampled(shape, type, judge);
  if (shape.kind !== "object") return judged;
  return eitherOf([judged, ...lookalikesOf(shape).map((other) => judge.verdictOn(other, type))]);
}

function isText(shape: Shape): boolean {
  return shape.kind === "primitive" && shape.name === "string";
}

function judgeConstant(value: unknown, type: Type, settings: Settings): ShapeVerdict {
  if (compile(type, settings)(value) !== FAILED) return hasOpaquePart(type) ? MAYBE : ALWAYS;
  const { received, ...fault } = latestFault;
  return { ...fault, verdict: "never", got: describeValue(received) };
}

/** A schema converts by its own rules, but takes nothing that is not of its input type. */
function judgeSchema(shape: Shape, type: Type): ShapeVerdict {
  const input = inputOfSchema(type);
  const judged = input ? schemaJudge().verdictOn(shape, input) : MAYBE;
  return isRefusal(judged) ? judged : MAYBE;
}

function judgeValidated(shape: Shape, type: Extract<Type, { kind: "validated" }>, judge: Judge): ShapeVerdict {
  const builtIn = type.validators.filter((each) => isBuiltIn(each, judge.settings));
  const known = builtIn.length < type.validators.length ? type.inner.validate(...(builtIn as never[])) : type.inner;
  const judged = judge.verdictOn(shape, known);
  return isRefusal(judged) ? judged : MAYBE;
}

/** A primitive against a type in whose parts the user's code has a say: only the outermost rule is certain. */
function judgeAsContainer(shape: Extract<Shape, { kind: "constant" }>, type: Type, settings: Settings): ShapeVerdict {
  const isText = typeof shape.value === "string";
  if ("element" in type || type.kind === "tuple") {
    return itemsOf(isText ? "[]" : shape.value, type, settings) ? MAYBE : refusal(shape, type);
  }
  const isKeyed = type.kind === "object" || type.kind === "map" || type.kind === "record";
  return isKeyed && !keyedOf(shape.value, type, settings) ? refusal(shape, type) : MAYBE;
}

function judgeUnion(shape: Shape, type: Type, members: readonly Type[], judge: Judge): ShapeVerdict {
  const verdicts = members.map((member) => judge.verdictOn(shape, member));
  if (!verdicts.every(isRefusal)) return verdicts.includes(ALWAYS) ? ALWAYS : MAYBE;
  return likeliestFault<Refusal>(verdicts) ?? refusal(shape, type);
}

function judgeSampled(shape: SampledShape, type: Type, judge: Judge): ShapeVerdict {
  const { settings } = judge;
  const samples = samplesOf(shape, type);
  const refused = refusal(shape, type);
  // Text may spell any list or object, wherever text is read at all.
  const spellsAnything = isText(shape);
  switch (type.kind) {
    case "array":
    case "set":
    case "rest":
    case "tuple":
      if (!itemsOf(spellsAnything ? "[]" : samples[0], type, settings)) return refused;
      return spellsAnything ? MAYBE : judgeList(shape, type, judge);
    case "object":
    case "map":
    case "record":
      if (!keyedOf(spellsAnything ? "{}" : samples[0], type, settings)) return refused;
      if (shape.kind !== "object") return MAYBE;
      if (type.kind === "object" && type.class && settings.mode === "strict" && shape.exact) return refused;
      return type.kind === "object" ? judgeObject(shape, type, judge) : judgeDictionary(shape, type, judge);
    case "instance":
      if (isText(shape) && takesUrlText(type, settings)) return MAYBE;
      if (shape.kind === "primitive") return refused;
      return shape.kind === "object" && shape.exact && !(samples[0] instanceof type.class) ? refused : MAYBE;
    default: {
      if (callsBack(type, settings)) return MAYBE;
      const convert = compile(type, settings);
      const judged = eitherOf(samples.map((sample) => (convert(sample) === FAILED ? refused : ALWAYS)));
      if (judged === MAYBE && type.kind === "bytes" && shape.kind === "tuple") {
        return judge.verdictOn(shape, t.array(t.uint8));
      }
      // No finite list of values covers a type that has more values than its samples.
      const isChoice = type.kind === "enum" || type.kind === "literal";
      const isBoolean = shape.kind === "primitive" && shape.name === "boolean";
      return judged === ALWAYS && isChoice && !isBoolean ? MAYBE : judged;
    }
  }
}
