import { arityOf, parameterAt, slotsOf, valueType } from "../convert/binder.js";
import { tryConvert } from "../convert/convert.js";
import type { ConvertOptions } from "../convert/settings.js";
import { t } from "../convert/t.js";
import { ranges } from "../types/ranges.js";
import { alternativesOf, type Class, isOptional, requireType, type Type, type TypeLike } from "../types/type.js";
import { judgeValue } from "../verdict/judge.js";
import { createRelation } from "./relation.js";
import { isSameSchema, isTransparent, spelledOut, typeIn } from "./structure.js";
import { shapeOfType } from "./type-shape.js";

export type Compatibility = "assignable" | "convertible" | "incompatible";

/**
 * Whether a value already has a type, only converts to it, or does neither. For a type as the source: whether all its
 * values have the target type, some may convert, or none can.
 *
 * @example
 * compatibility("7", t.int); // "convertible"
 * compatibility(t.uint8, t.int); // "assignable"
 */
export function compatibility(source: unknown, target: TypeLike, options: ConvertOptions = {}): Compatibility {
  const from = typeIn(source);
  const strict: ConvertOptions = { mode: "strict", validators: options.validators };
  if (!from) {
    if (!tryConvert(source, target, options).ok) return "incompatible";
    return tryConvert(source, target, strict).ok ? "assignable" : "convertible";
  }
  const to = requireType(target);
  if (createAssignability(strict)(from, to)) return "assignable";
  return judgeValue(shapeOfType(from), to, options).verdict === "never" ? "incompatible" : "convertible";
}

function createAssignability(strict: ConvertOptions): (from: Type, to: Type) => boolean {
  const assignable = createRelation((from, to) => {
    const passed = alternativesOf(from);
    const targets = spelledOut(to);
    // A validator may refuse any value that has not been through it.
    const isChecked = alternativesOf(to).every((each) => each.kind !== "validated" || passed.includes(each));
    return spelledOut(from).every((member) => {
      if (member.kind === "literal") return tryConvert(member.value, to, strict).ok;
      if (member.kind === "boolean") return assignable(t.enum([true, false]), to);
      return isChecked && targets.some((target) => fits(member, target));
    });
  });

  function fits(from: Type, to: Type): boolean {
    if (from === to || to.kind === "unknown" || isSameSchema(from, to)) return true;
    if ("class" in to && to.class)
      return "class" in from && from.class ? inherits(from.class, to.class) : inherits(builtins[from.kind], to.class);
    switch (to.kind) {
      case "array":
      case "rest":
        if (from.kind === "tuple") return from.elements.every((each) => assignable(valueType(each), to.element));
        return (from.kind === "array" || from.kind === "rest") && assignable(from.element, to.element);
      case "set":
        return from.kind === "set" && assignable(from.element, to.element);
      case "tuple":
        return from.kind === "tuple" && fitsTuple(from.elements, to.elements);
      case "map":
        return from.kind === "map" && assignable(from.key, to.key) && assignable(from.value, to.value);
      case "record":
        if (from.kind === "object") return [...from.fields.values()].every((each) => assignable(each, to.value));
        return from.kind === "record" && assignable(from.value, to.value);
      case "object":
        return (
          from.kind === "object" &&
          [...to.fields].every(([key, field]) => {
            const given = from.fields.get(key);
            return given ? assignable(given, field) : isOptional(field);
          })
        );
      default:
        return (from.kind === to.kind && isTransparent(to)) || widens(from.kind, to.kind);
    }
  }

  function fitsTuple(from: readonly Type[], to: readonly Type[]): boolean {
    const [given, wanted] = [arityOf(slotsOf(from)), arityOf(slotsOf(to))];
    if (given.min < wanted.min || given.max > wanted.max) return false;
    const length = given.max === Infinity ? Math.max(from.length, to.length) : from.length;
    const at = (types: readonly Type[], index: number): Type => valueType(parameterAt(types, index));
    return Array.from({ length }).every((_, index) => assignable(at(from, index), at(to, index)));
  }

  return assignable;
}

const builtins: Partial<Record<Type["kind"], Class>> = {
  date: Date,
  bytes: Uint8Array,
  array: Array,
  tuple: Array,
  set: Set,
  map: Map,
};

function inherits(from: Class | undefined, to: Class): boolean {
  return from !== undefined && (from === to || from.prototype instanceof to);
}

/** Whether each number of one kind is one of the other. */
function widens(from: string, to: string): boolean {
  const [inner, outer] = [from, to].map((kind) => ranges[kind as keyof typeof ranges]);
  const isBig = (kind: string): boolean => kind === "bigint" || kind.endsWith("64");
  if (to === "number") return inner ? !isBig(from) : from === "float32" || from === "duration";
  if (!inner || isBig(from) !== isBig(to)) return false;
  const [min, max] = outer ?? (to === "float32" ? [-(2 ** 24), 2 ** 24] : to === "duration" ? ranges.int : [0, 0]);
  return inner[0] >= min && inner[1] <= max;
}
