import * as ts from "typescript/ast";
import { anyShape, type FieldShape, type ObjectShape, type Shape } from "../../../shared/analysis.js";
import { hasSyntaxError, keyText } from "../syntax/nodes.js";

/**
 * What a destructuring pattern asks of a parameter whose type says nothing. Its fields are the keys that are read.
 * It holds whatever the compiler's options are.
 */
export interface Demand extends ObjectShape {
  /** A pattern takes the value apart by its `keys` or its `items`. */
  readonly demand: "keys" | "items";
  readonly hasDefault: boolean;
}

export function isDemand(shape: Shape): shape is Demand {
  return "demand" in shape;
}

/** What a destructuring pattern declares. A key may be missing, unless its value is taken apart in turn. */
export function patternDemand(declaration: ts.ParameterDeclaration | ts.BindingElement): Demand | undefined {
  const { name: pattern } = declaration;
  if (!pattern || !ts.isBindingPattern(pattern) || declaration.dotDotDotToken || hasSyntaxError(pattern))
    return undefined;
  const common = { kind: "object", exact: false, hasDefault: declaration.initializer !== undefined } as const;
  if (ts.isArrayBindingPattern(pattern)) return { ...common, demand: "items", fields: new Map(), name: "an iterable" };
  const fields = new Map<string, FieldShape>();
  let isOpen = false;
  for (const element of pattern.elements) {
    const key = element.dotDotDotToken ? undefined : keyText(element.propertyName ?? element.name);
    const inner = patternDemand(element);
    if (key === undefined) isOpen = true;
    else fields.set(key, { shape: inner ?? anyShape, optional: !inner || inner.hasDefault });
  }
  return { ...common, demand: "keys", fields, name: objectWith(fields, isOpen), ...(isOpen && { rest: anyShape }) };
}

function objectWith(fields: ReadonlyMap<string, FieldShape>, isOpen: boolean): string {
  const keys = [...fields.keys()];
  const shown = [...keys.slice(0, 6), ...(isOpen || keys.length > 6 ? ["…"] : [])];
  return keys.length === 0 ? "an object" : `{ ${shown.join(", ")} }`;
}
