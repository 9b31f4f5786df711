import { anyShape, type Shape } from "../../../shared/analysis.js";

export const nullShape: Shape = { kind: "constant", value: null };
export const undefinedShape: Shape = { kind: "constant", value: undefined };

export function unionShape(shapes: readonly Shape[]): Shape {
  let members = [...new Set(shapes.flatMap(alternativesIn))];
  if (members.length === 0 || members.some(({ kind }) => kind === "any")) return anyShape;
  const booleans = members.filter(
    (member) => member.kind === "constant" && typeof member.value === "boolean" && !member.branded,
  );
  if (new Set(booleans.map((member) => member.kind === "constant" && member.value)).size === 2) {
    members = [...members.filter((member) => !booleans.includes(member)), { kind: "primitive", name: "boolean" }];
  }
  return members.length === 1 ? (members[0] as Shape) : { kind: "union", members };
}

/** The members of a union, or else the shape itself. */
export function alternativesIn(shape: Shape): readonly Shape[] {
  return shape.kind === "union" ? shape.members : [shape];
}

export function orUndefined(shape: Shape): Shape {
  return unionShape([shape, undefinedShape]);
}

/** Whether a shape is `null` or `undefined`. */
export function isNothing(shape: Shape): boolean {
  return shape.kind === "constant" && (shape.value === null || shape.value === undefined);
}
