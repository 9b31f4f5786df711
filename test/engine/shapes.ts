import type { Shape } from "../../shared/analysis.js";

export const text: Shape = { kind: "primitive", name: "string" };
export const number: Shape = { kind: "primitive", name: "number" };
export const fn: Shape = { kind: "function" };

export function tuple(...elements: Shape[]): Shape {
  return { kind: "tuple", elements };
}

export function union(...members: Shape[]): Shape {
  return { kind: "union", members };
}

/** A key that ends in `?` is optional. */
export function object(fields: Record<string, Shape>, exact: boolean = true): Shape {
  const entries = Object.entries(fields).map(
    ([key, shape]) => [key.replace(/\?$/, ""), { shape, optional: key.endsWith("?") }] as const,
  );
  return { kind: "object", fields: new Map(entries), exact };
}
