import { type Arity, accepts, arityOf, lengthReason, parameterAt, slotsOf, valueType } from "../convert/binder.js";
import type { Type } from "../types/type.js";
import type { Shape } from "./shape.js";
import {
  allOf,
  ifPresent,
  type Judge,
  MAYBE,
  prependRefusalPath,
  refusal,
  type ShapeVerdict,
} from "./shape-verdict.js";

export type ListType = Extract<Type, { kind: "array" | "set" | "rest" | "tuple" }>;

/** The type of the element at a position; none past the end of a tuple. */
export function elementType(type: ListType, index: number): Type | undefined {
  if (type.kind !== "tuple") return type.element;
  return index < arityOfList(type).max ? valueType(parameterAt(type.elements, index)) : undefined;
}

function arityOfList(type: ListType): Arity {
  return type.kind === "tuple" ? arityOf(slotsOf(type.elements)) : { min: 0, max: Infinity };
}

/** Judges the elements of a shape that the converter is known to take as a list. */
export function judgeList(shape: Shape, type: ListType, judge: Judge): ShapeVerdict {
  const arity = arityOfList(type);
  const position = (element: Shape, index: number): ShapeVerdict =>
    prependRefusalPath(index, judge.verdictOn(element, elementType(type, index) as Type));
  if (shape.kind === "array" || shape.kind === "set") {
    if (type.kind !== "tuple") {
      const judged = position(shape.element, 0);
      return shape.kind === "array" && shape.hasItems ? judged : ifPresent(judged);
    }
    return allOf([MAYBE, ...Array.from({ length: arity.min }, (_, index) => position(shape.element, index))]);
  }
  // Whatever else is taken is a lone value, which loose mode wraps.
  const elements = shape.kind === "tuple" ? shape.elements : [shape];
  if (!accepts(arity, elements.length)) return refusal(shape, type, lengthReason(arity));
  return allOf(elements.map(position));
}
