import * as ts from "typescript/ast";
import {
  type Checker,
  ElementFlags,
  SymbolFlags,
  type Type,
  TypeFlags,
  type Symbol as TypeScriptSymbol,
} from "typescript/sync";
import { anyShape, type FieldShape, type Shape } from "../../../shared/analysis.js";
import { isInstalled } from "../../workspace/paths.js";
import { unionShape } from "./unions.js";

export interface ShapeOptions {
  /** A type that values are assigned to allows more than its members say: any number fits a numeric enum. */
  readonly target: boolean;
  /** Without null checks, a type says nothing about `null` and `undefined`. */
  readonly checksNull: boolean;
}

/** Deeper and wider parts of a type are `any`, which keeps a question about the DOM as cheap as one about a point. */
const maximumDepth = 4;
const maximumParts = 400;

const primitives: readonly [TypeFlags, Shape][] = [
  [TypeFlags.StringLike, { kind: "primitive", name: "string" }],
  [TypeFlags.NumberLike, { kind: "primitive", name: "number" }],
  [TypeFlags.BigIntLike, { kind: "primitive", name: "bigint" }],
  [TypeFlags.Boolean, { kind: "primitive", name: "boolean" }],
  [TypeFlags.ESSymbolLike, { kind: "primitive", name: "symbol" }],
];

export function isStandardLibrary(symbol: TypeScriptSymbol | undefined): boolean {
  return symbol?.declarations.some(({ path }) => /\/lib\.[\w.]*d\.ts$/.test(path)) === true;
}

/** Whether a member's key is neither a symbol nor a `#private` name. */
export function hasTextKey({ escapedName }: TypeScriptSymbol): boolean {
  return !/^(?:__[@#]|#|\W@)/.test(escapedName);
}

/**
 * Whether the standard library declares a member that the oldest supported Node may lack. The members of a date, set or
 * array are looked up on Node's own prototypes, so a type that inherits such a member must not demand it.
 */
function mayBeUnimplemented({ declarations }: TypeScriptSymbol): boolean {
  const newerLibrary = /\/lib\.(?:esnext|es202[4-9]|es20[3-9]\d|scripthost)\.[\w.]*d\.ts$/;
  return declarations.length > 0 && declarations.every(({ path }) => newerLibrary.test(path));
}

/** What a checker's type says about its values. Where in doubt, it says less. */
export function shapeOfType(checker: Checker, root: Type, options: ShapeOptions): Shape {
  let parts = 0;

  function read(type: Type, depth: number): Shape {
    const { flags } = type;
    if (flags & (TypeFlags.AnyOrUnknown | TypeFlags.Never)) return anyShape;
    if (flags & (TypeFlags.VoidLike | TypeFlags.Null)) {
      const isMeant = options.target || (options.checksNull && !(flags & TypeFlags.Void));
      return isMeant ? { kind: "constant", value: flags & TypeFlags.Null ? null : undefined } : anyShape;
    }
    const isNumericMember = flags & TypeFlags.EnumLiteral && flags & TypeFlags.NumberLiteral;
    if (type.isLiteralType() && !(options.target && isNumericMember)) return { kind: "constant", value: type.value };
    const primitive = primitives.find(([mask]) => flags & mask);
    if (primitive) return primitive[1];
    if (depth > maximumDepth || ++parts > maximumParts) return anyShape;
    if (type.isUnionType()) {
      const members = type
        .getTypes()
        .filter((member) => options.target || options.checksNull || !(member.flags & TypeFlags.Nullable));
      return unionShape(members.map((member) => read(member, depth)));
    }
    if (flags & TypeFlags.Instantiable) {
      const constraint = checker.getBaseConstraintOfType(type);
      return constraint && constraint !== type ? read(constraint, depth + 1) : anyShape;
    }
    if (type.isIntersectionType()) {
      const members = type.getTypes().map((member) => read(member, maximumDepth));
      const scalar =
        members.find((member) => member.kind === "constant") ?? members.find((member) => member.kind === "primitive");
      if (scalar) return options.target ? scalar : { ...scalar, branded: true };
      if (members.some((member) => member.kind !== "object")) return anyShape;
    }
    return flags & TypeFlags.NonPrimitive ? anyShape : readObject(type, depth);
  }

  function readObject(type: Type, depth: number): Shape {
    const symbol = type.getSymbol();
    const argument = (index: number): Shape => {
      const given = type.isTypeReference() ? checker.getTypeArguments(type)[index] : undefined;
      return given ? read(given, depth + 1) : anyShape;
    };
    if (type.isTupleType()) {
      const { elementFlags } = type.getTarget();
      const isFixed = elementFlags.every((flag) => flag & ElementFlags.Required);
      return isFixed
        ? { kind: "tuple", elements: elementFlags.map((_, index) => argument(index)) }
        : { kind: "array", element: anyShape };
    }
    const name = isStandardLibrary(symbol) ? symbol?.name.replace(/^Readonly/, "") : undefined;
    if (name === "Array") return { kind: "array", element: argument(0) };
    if (name === "Set") return { kind: "set", element: argument(0) };
    if (name === "Map") return { kind: "map", key: argument(0), value: argument(1) };
    if (name === "Date" || name === "Uint8Array" || name === "Promise" || name === "RegExp")
      return { kind: "builtin", name };
    if (name === "Function") return { kind: "function" };
    if (name === "Object" || name === "String" || name === "Number" || name === "Boolean") return anyShape;
    const properties = type.getProperties().filter(hasTextKey);
    if (type.getCallSignatures().length > 0 || type.getConstructSignatures().length > 0) {
      return properties.length > 0 ? anyShape : { kind: "function" };
    }
    const indexed = type.getStringIndexType();
    // `{}` is also the type of every string and number.
    if (properties.length === 0 && !indexed) return anyShape;
    // An intersection fits a record if its index signature does, whatever the fields of its other members are.
    if (indexed && !options.target && type.isIntersectionType() && properties.length > 0)
      return { kind: "object", fields: new Map(), exact: false, rest: anyShape };
    const isShallow =
      depth >= maximumDepth || properties.length > 100 || symbol?.declarations.some(({ path }) => isInstalled(path));
    const types = isShallow && symbol?.name !== "__type" ? [] : checker.getTypeOfSymbol(properties);
    const fields = new Map<string, FieldShape>(
      properties.map((property, index) => {
        const shape = types[index] ? read(types[index], depth + 1) : anyShape;
        const optional =
          (property.flags & SymbolFlags.Optional) !== 0 || (options.target && mayBeUnimplemented(property));
        return [property.name, { shape, optional }];
      }),
    );
    const rest = indexed
      ? read(indexed, depth + 1)
      : !options.target && mayHaveUnseenFields(checker, type)
        ? anyShape
        : undefined;
    const label = type.getAliasSymbol()?.name ?? symbol?.name;
    const isNamed = label !== undefined && !label.startsWith("__") && !isStandardLibrary(type.getAliasSymbol());
    return { kind: "object", fields, exact: false, ...(rest && { rest }), ...(isNamed && { name: label }) };
  }

  return read(root, 0);
}

/** A base may come from a package that is not installed, and JavaScript adds properties anywhere. */
function mayHaveUnseenFields(checker: Checker, type: Type): boolean {
  const symbol = type.getSymbol();
  if (!symbol || type.isIntersectionType()) return true;
  if (symbol.declarations.some(({ path }) => /\.[cm]?jsx?$/.test(path) || isInstalled(path))) return true;
  if (!(symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface))) return false;
  const written = symbol.declarations.flatMap((handle) => {
    const node = handle.resolve();
    const clauses =
      node && (ts.isClassLikeDeclaration(node) || ts.isInterfaceDeclaration(node)) ? node.heritageClauses : undefined;
    return [...(clauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types ?? [])];
  });
  if (written.length === 0) return false;
  const bases = checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes() ?? [];
  // What extends an array or a date is more than its fields.
  return (
    bases.length < written.length ||
    bases.some((base) => isStandardLibrary(base.getSymbol()) || mayHaveUnseenFields(checker, base))
  );
}
