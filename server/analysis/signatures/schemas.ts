import type * as ts from "typescript/ast";
import type { Type as TypeScriptType } from "typescript/sync";
import { opaqueType, type Shape, schemaStandIn, type Type, t } from "../../../shared/analysis.js";
import { shapeOfType } from "../checker/type-shapes.js";
import type { Types } from "../checker/types.js";
import { typeText } from "./plain-signatures.js";

/** For an expression that is a Standard Schema: a type that refuses only what is not of the schema's input type. */
export function schemaTypeAt(types: Types, node: ts.Node): Type | undefined {
  return types.ask([node], (checker, [twin]) => {
    const step = (owner: TypeScriptType | undefined, name: string): TypeScriptType | undefined =>
      owner && checker.getTypeOfPropertyOfType(owner.getNonNullableType(), name);
    const input = ["~standard", "types", "input"].reduce(step, checker.getTypeAtLocation(twin as ts.Node));
    if (!input) return undefined;
    return schemaStandIn(
      typeText(checker, input),
      typeAllowing(shapeOfType(checker, input, { target: true, checksNull: true })),
    );
  });
}

function typeAllowing(shape: Shape): Type {
  switch (shape.kind) {
    case "constant":
      return shape.value === undefined ? t.literal(undefined).optional() : t.literal(shape.value);
    case "primitive":
      return shape.name === "symbol" ? opaqueType("symbol") : t[shape.name];
    case "builtin":
      return shape.name === "Date" ? t.date : shape.name === "Uint8Array" ? t.bytes : opaqueType(shape.name);
    case "array":
      return t.array(typeAllowing(shape.element));
    case "tuple":
      // Some libraries drop further elements.
      return t.tuple([...shape.elements.map(typeAllowing), t.rest(t.unknown)]);
    case "set":
      return t.set(typeAllowing(shape.element));
    case "map":
      return t.map(typeAllowing(shape.key), typeAllowing(shape.value));
    case "union":
      return t.union(shape.members.map(typeAllowing));
    case "object": {
      if (shape.fields.size === 0 && shape.rest) return t.record(typeAllowing(shape.rest));
      const fields = [...shape.fields].map(([key, field]) => [
        key,
        field.optional ? typeAllowing(field.shape).optional() : typeAllowing(field.shape),
      ]);
      return t.object(Object.fromEntries(fields));
    }
    case "any":
    case "function":
      return opaqueType("unknown");
  }
}
