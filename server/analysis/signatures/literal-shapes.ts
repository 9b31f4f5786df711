import * as ts from "typescript/ast";
import type { FieldShape, Shape } from "../../../shared/analysis.js";
import { isFree } from "../syntax/lexical.js";
import { keyText, propertiesAfterSpreads } from "../syntax/nodes.js";

type Read = (part: ts.Node) => Shape;

/** The shape of an array or object literal with spreads, where each of them spreads a literal. */
export function spreadShape(node: ts.Node, read: Read): Shape | undefined {
  if (ts.isArrayLiteralExpression(node)) {
    const elements: Shape[] = [];
    for (const element of node.elements) {
      const shape = read(ts.isSpreadElement(element) ? element.expression : element);
      if (!ts.isSpreadElement(element)) elements.push(shape);
      else if (shape.kind === "tuple" && !("inferred" in shape)) elements.push(...shape.elements);
      else return undefined;
      if (elements.length > maximumElements) return undefined;
    }
    return { kind: "tuple", elements };
  }
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const fields = new Map<string, FieldShape>();
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      const shape = read(property.expression);
      if (shape.kind !== "object" || !shape.exact) return undefined;
      for (const [key, field] of shape.fields) fields.set(key, field);
      continue;
    }
    const key = keyText(property.name);
    if (key === undefined || key === "__proto__") return undefined;
    const value = ts.isShorthandPropertyAssignment(property) ? property.name : property;
    fields.set(key, { shape: read(ts.isPropertyAssignment(value) ? value.initializer : value), optional: false });
  }
  return { kind: "object", fields, exact: true };
}

/** A list that is spread into the next one again and again must end. */
const maximumElements = 10_000;

/** Adds to the type of an expression the constants that are written in it, which its type has widened. */
export function withWrittenParts(shape: Shape, node: ts.Node, read: Read): Shape {
  if (shape.kind === "object" && ts.isObjectLiteralExpression(node)) {
    const fields = new Map(shape.fields);
    for (const [key, { value }] of propertiesAfterSpreads(node))
      fields.set(key, { shape: read(value), optional: false });
    return { ...shape, fields };
  }
  if ((shape.kind !== "set" && shape.kind !== "map") || !ts.isNewExpression(node)) return shape;
  const name = keyText(node.expression) ?? "";
  const items = node.arguments?.[0];
  if (!items || name.toLowerCase() !== shape.kind || !isFree(node.expression)) return shape;
  const listed = read(items);
  return listed.kind === "tuple" ? { ...shape, items: listed.elements } : shape;
}
