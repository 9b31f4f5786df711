import * as ts from "typescript/ast";
import { type Checker, SymbolFlags, type Type, TypeFlags, type Symbol as TypeScriptSymbol } from "typescript/sync";
import { indexOf } from "../../../shared/analysis.js";
import { isJavaScript } from "../../workspace/paths.js";
import { hasModifier } from "../syntax/nodes.js";
import { hasTextKey, isStandardLibrary } from "./type-shapes.js";

export type Key = string | number;

/** The types that a value may have, without `null` and `undefined`, which have no parts. */
export function formsOf(checker: Checker, declared: Type): Type[] {
  const type =
    declared.flags & TypeFlags.Instantiable ? (checker.getBaseConstraintOfType(declared) ?? declared) : declared;
  if (type.isUnionType()) return type.getTypes().flatMap((member) => formsOf(checker, member));
  return type.flags & (TypeFlags.Nullable | TypeFlags.Void) ? [] : [type];
}

function collectionOf(checker: Checker, type: Type): { name: string; parameters: readonly Type[] } | undefined {
  const symbol = type.getSymbol();
  const name = isStandardLibrary(symbol) ? /^(?:Readonly)?(Map|Set)$/.exec(symbol?.name ?? "")?.[1] : undefined;
  return name && type.isTypeReference() ? { name, parameters: checker.getTypeArguments(type) } : undefined;
}

export function propertiesOf(checker: Checker, type: Type): TypeScriptSymbol[] {
  return (checker.getApparentType(type) ?? type).getProperties().filter(hasTextKey);
}

export function propertyOf(checker: Checker, type: Type, key: Key): TypeScriptSymbol | undefined {
  return propertiesOf(checker, type).find(({ name }) => name === String(key));
}

/** Whether a value of this type may well have a key that the type does not list. */
export function isOpen(checker: Checker, type: Type, key: Key, wants: "field" | "method"): boolean {
  if (type.flags & (TypeFlags.AnyOrUnknown | TypeFlags.NonPrimitive | TypeFlags.Instantiable)) return true;
  if (type.isIntersectionType() && type.getTypes().some((member) => isOpen(checker, member, key, wants))) return true;
  if (type.getSymbol()?.declarations.some(({ path }) => isJavaScript(path))) return true;
  const apparent = checker.getApparentType(type) ?? type;
  if (checker.getIndexInfosOfType(apparent).some(({ keyType }) => !(keyType.flags & TypeFlags.Number))) return true;
  // Whatever extends a map has its keys too.
  const isMap = (): boolean => ["get", "has", "entries"].every((name) => propertyOf(checker, type, name));
  return indexOf(key) !== undefined || (wants === "field" && isMap());
}

/** The types of the part under a key. None where the type does not tell of one. */
export function partsUnder(checker: Checker, type: Type, key: Key): Type[] {
  const collection = collectionOf(checker, type);
  const isPosition = indexOf(key) !== undefined;
  let part: Type | undefined;
  if (collection && (collection.name === "Map" || isPosition)) part = collection.parameters.at(-1);
  else {
    const property = propertyOf(checker, type, key);
    const indexes = property ? [] : checker.getIndexInfosOfType(checker.getApparentType(type) ?? type);
    part = property
      ? checker.getTypeOfSymbol(property)
      : indexes.find(({ keyType }) => isPosition || !(keyType.flags & TypeFlags.Number))?.valueType;
  }
  return part ? formsOf(checker, part) : [];
}

/** The keys that a path can go on with. Functions have no parts, and an inherited method is none. */
export function fieldNames(checker: Checker, type: Type): string[] {
  const collection = collectionOf(checker, type);
  if (collection?.name === "Map") {
    const keys = collection.parameters.slice(0, 1).flatMap((each) => formsOf(checker, each));
    return keys.flatMap((key) => (key.isStringLiteralType() || key.isNumberLiteralType() ? String(key.value) : []));
  }
  if (type.getCallSignatures().length > 0 || type.getConstructSignatures().length > 0) return [];
  const ownsMethods = ((type.getSymbol()?.flags ?? 0) & SymbolFlags.ObjectLiteral) !== 0;
  return propertiesOf(checker, type)
    .filter(({ flags }) => ownsMethods || !(flags & SymbolFlags.Method))
    .map(({ name }) => name);
}

/** The names that can be called. A getter is not read, and what every object inherits is out of reach. */
export function methodNames(checker: Checker, type: Type): string[] {
  const isLiteral = ((type.getSymbol()?.flags ?? 0) & SymbolFlags.ObjectLiteral) !== 0;
  const reachable = propertiesOf(checker, type).filter(
    ({ name, flags }) =>
      !(flags & SymbolFlags.Accessor) && name !== "constructor" && (isLiteral || !(name in Object.prototype)),
  );
  const types = reachable.length > 0 ? checker.getTypeOfSymbol(reachable) : [];
  const isCallable = (each: Type): boolean =>
    (each.flags & TypeFlags.Primitive) === 0 && each.getCallSignatures().length > 0;
  return reachable
    .filter(({ flags }, index) => flags & SymbolFlags.Method || formsOf(checker, types[index] as Type).some(isCallable))
    .map(({ name }) => name);
}

/** Whether a member of a class is `private` or `protected`. */
export function isHidden(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.PrivateKeyword) || hasModifier(node, ts.SyntaxKind.ProtectedKeyword);
}
