import { sameKeyReason } from "../convert/keyed.js";
import { fieldMatcher, missingKeyReason, unknownKeyReason } from "../convert/objects.js";
import { t } from "../convert/t.js";
import { isOptional, type Type } from "../types/type.js";
import type { FieldShape, ObjectShape } from "./shape.js";
import {
  ALWAYS,
  allOf,
  eitherOf,
  ifPresent,
  type Judge,
  MAYBE,
  prependRefusalPath,
  refusal,
  type ShapeVerdict,
} from "./shape-verdict.js";

/** Only a literal's keys are sure to be listed: those of a type may be a class's getters or methods. */
function isListed(shape: ObjectShape, field: FieldShape): boolean {
  return shape.exact && !field.optional;
}

function otherKeys(shape: ObjectShape): ShapeVerdict {
  return (shape.exact || shape.hasNoOtherKeys) && !shape.rest ? ALWAYS : MAYBE;
}

export function judgeObject(shape: ObjectShape, type: Extract<Type, { kind: "object" }>, judge: Judge): ShapeVerdict {
  const match = fieldMatcher(type.fields, judge.settings);
  const missing = (name: string, field: Type): ShapeVerdict => {
    const reason = missingKeyReason(name, shape.fields as Map<string, unknown>, match);
    return prependRefusalPath(name, refusal({ kind: "constant", value: undefined }, field, reason));
  };
  const verdicts: ShapeVerdict[] = [];
  const spellings = new Map<string, [string, FieldShape][]>();
  for (const [key, field] of shape.fields) {
    const name = match(key);
    const rivals = (name === undefined ? undefined : spellings.get(name)) ?? [];
    if (name !== undefined) spellings.set(name, [...rivals, [key, field]]);
    if (name === undefined ? judge.settings.unknownKeys === "error" : rivals.length > 0) {
      const certain =
        isListed(shape, field) && (name === undefined || rivals.some(([, each]) => isListed(shape, each)));
      const reason = name === undefined ? unknownKeyReason(key, type.fields) : sameKeyReason;
      verdicts.push(certain ? prependRefusalPath(key, refusal(shape, type, reason)) : MAYBE);
    }
  }
  for (const [name, fieldType] of type.fields) {
    const candidates = spellings.get(name) ?? [];
    const cases = candidates.map(([key, field]) => prependRefusalPath(key, judge.verdictOn(field.shape, fieldType)));
    if (!candidates.some(([key, field]) => (key === name ? !field.optional : isListed(shape, field)))) {
      cases.push(isOptional(fieldType) ? ALWAYS : missing(name, fieldType));
      if (otherKeys(shape) === MAYBE && (!candidates.length || judge.settings.keys)) cases.push(MAYBE);
    }
    verdicts.push(eitherOf(cases));
  }
  return allOf([...verdicts, otherKeys(shape)]);
}

export function judgeDictionary(
  shape: ObjectShape,
  type: Extract<Type, { kind: "map" | "record" }>,
  judge: Judge,
): ShapeVerdict {
  const keyType = type.kind === "map" ? type.key : t.string;
  const verdicts = [...shape.fields].map(([key, field]) => {
    if (type.kind === "record" && key === "__proto__") return ALWAYS;
    const entry = allOf([
      judge.verdictOn({ kind: "constant", value: key }, keyType),
      judge.verdictOn(field.shape, type.value),
    ]);
    return isListed(shape, field) ? prependRefusalPath(key, entry) : ifPresent(entry);
  });
  // Keys that are converted may turn out the same.
  const distinct = keyType.kind === "string" || shape.fields.size < 2 ? ALWAYS : MAYBE;
  return allOf([...verdicts, distinct, otherKeys(shape)]);
}
