import type * as ts from "typescript/ast";
import { type Checker, TypeFlags, type Type as TypeScriptType } from "typescript/sync";
import {
  anyShape,
  type FieldShape,
  opaqueType,
  type Shape,
  schemaStandIn,
  type Type,
  t,
  withOtherKeys,
} from "../../../shared/analysis.js";
import { shapeOfType } from "../checker/type-shapes.js";
import type { Types } from "../checker/types.js";
import { typeText } from "./plain-signatures.js";

/** For an expression that is a Standard Schema: a type that refuses only what is not of the schema's input type. */
export function schemaTypeAt(types: Types, node: ts.Node): Type | undefined {
  return types.ask([node], (checker, [twin]) => {
    const schema = checker.getTypeAtLocation(twin as ts.Node);
    const input = typeUnder(checker, schema, ["~standard", "types", "input"]);
    if (!input) return undefined;
    const shape = shapeOfType(checker, input, { target: true, checksNull: true });
    // Zod 3 gives a schema that coerces the same type as one that does not.
    const isZod3 = typeUnder(checker, schema, ["_def"]) && !typeUnder(checker, schema, ["_zod"]);
    const mayCoerce = isZod3 && /\bcoerce\b/.test(node.getSourceFile().text);
    return schemaStandIn(
      typeText(checker, input),
      typeAllowing(mayCoerce ? orAnything(shape) : withFallbacks(checker, schema, shape)),
      schema.getSymbol()?.name.startsWith("ZodCoerced"),
    );
  });
}

function typeUnder(checker: Checker, root: TypeScriptType, path: readonly string[]): TypeScriptType | undefined {
  return path.reduce<TypeScriptType | undefined>(
    (owner, name) => owner && checker.getTypeOfPropertyOfType(owner.getNonNullableType(), name),
    root,
  );
}

/** The shape stays a member, so that its keys and values are still completed. */
function orAnything(shape: Shape): Shape {
  return { kind: "union", members: [shape, anyShape] };
}

/** A schema with a fallback, such as zod's `catch`, takes any value, although its input type does not say so. */
function withFallbacks(checker: Checker, schema: TypeScriptType, input: Shape): Shape {
  if (!holdsFallback(checker, schema, new Set())) return input;
  const table = typeUnder(checker, schema, ["shape"]) ?? typeUnder(checker, schema, ["entries"]);
  if (!table || input.kind !== "object" || isFallback(schema)) return orAnything(input);
  const fields = [...input.fields].map(([key, field]): [string, FieldShape] => {
    const part = typeUnder(checker, table, [key]);
    const shape = part ? withFallbacks(checker, part, field.shape) : orAnything(field.shape);
    return [key, { shape, optional: field.optional || (shape !== field.shape && shape.kind === "union") }];
  });
  return { ...input, fields: new Map(fields) };
}

function isFallback(type: TypeScriptType): boolean {
  return [type.getAliasSymbol(), type.getSymbol()].some((symbol) => /Catch$|WithFallback/.test(symbol?.name ?? ""));
}

/** A schema with more parts than this is taken to hold a fallback. */
const maximumParts = 1000;

/** A schema's type names those of its parts as type arguments, or in a table that is one. */
function holdsFallback(checker: Checker, type: TypeScriptType, seen: Set<TypeScriptType>): boolean {
  if (seen.has(type) || !(type.flags & (TypeFlags.Object | TypeFlags.UnionOrIntersection))) return false;
  if (isFallback(type) || seen.add(type).size > maximumParts) return true;
  const holds = (part: TypeScriptType): boolean => holdsFallback(checker, part, seen);
  if (type.isUnionType() || type.isIntersectionType()) return type.getTypes().some(holds);
  if (type.isTypeReference()) return checker.getTypeArguments(type).some(holds);
  const properties = type.getSymbol()?.name.startsWith("__") ? type.getProperties() : [];
  return properties.length > 0 && checker.getTypeOfSymbol(properties).some(holds);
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
      const object = t.object(Object.fromEntries(fields));
      return shape.rest ? withOtherKeys(object) : object;
    }
    case "any":
    case "function":
      return opaqueType("unknown");
  }
}
