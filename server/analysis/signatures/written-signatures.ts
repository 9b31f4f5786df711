import * as ts from "typescript/ast";
import { anyShape, type Shape } from "../../../shared/analysis.js";
import { orUndefined } from "../checker/unions.js";
import { isOverloaded } from "../syntax/lexical.js";
import { type FunctionNode, isInJavaScript, keyText, nameNode, parametersOf, withWrapping } from "../syntax/nodes.js";
import { type PlainParameter, type PlainSignature, withArguments } from "./plain-signatures.js";

const keywords: ReadonlyMap<ts.SyntaxKind, Shape> = new Map<ts.SyntaxKind, Shape>([
  [ts.SyntaxKind.StringKeyword, { kind: "primitive", name: "string" }],
  [ts.SyntaxKind.NumberKeyword, { kind: "primitive", name: "number" }],
  [ts.SyntaxKind.BigIntKeyword, { kind: "primitive", name: "bigint" }],
  [ts.SyntaxKind.BooleanKeyword, { kind: "primitive", name: "boolean" }],
  [ts.SyntaxKind.AnyKeyword, anyShape],
  [ts.SyntaxKind.UnknownKeyword, anyShape],
]);

/**
 * The signature of a function whose parameters have keyword types, or in JavaScript none. The checker would give the
 * same, for several round trips and, at first, the loading of a whole program.
 */
export function writtenSignature(fn: FunctionNode, injected: number): PlainSignature | undefined {
  if (!fn.body || ts.isAccessorDeclaration(fn) || hasOtherSignatures(fn)) return undefined;
  const isScript = isInJavaScript(fn);
  const parameters = parametersOf(fn).map((declaration, index): PlainParameter | undefined => {
    const { type, dotDotDotToken, questionToken, initializer } = declaration;
    const rest = dotDotDotToken !== undefined;
    const isIgnored = index < injected && !rest;
    const written = type && shapeOf(rest && ts.isArrayTypeNode(type) ? type.elementType : type);
    const shape = isIgnored || (isScript && !type) ? anyShape : written;
    const optional = !rest && Boolean(questionToken ?? initializer ?? (isScript && !type));
    const withUndefined = shape && optional ? orUndefined(shape) : shape;
    const name = keyText(declaration.name);
    return withUndefined && { name, optional, rest, shape: withUndefined, typed: type !== undefined, declaration };
  });
  return parameters.every((each) => each !== undefined) ? withArguments({ parameters, declaration: fn }) : undefined;
}

function shapeOf(type: ts.Node): Shape | undefined {
  const element = ts.isArrayTypeNode(type) ? keywords.get(type.elementType.kind) : undefined;
  return element ? { kind: "array", element } : keywords.get(type.kind);
}

/** Overloads, or a type on what holds the function, say more than its own parameters do. */
function hasOtherSignatures(fn: FunctionNode): boolean {
  const { parent } = withWrapping(fn);
  if (parent !== fn.parent || (ts.isVariableOrPropertyDeclaration(parent) && parent.type)) return true;
  const name = keyText(nameNode(fn));
  if (isOverloaded(fn)) return true;
  if (
    ts.isClassLikeDeclaration(parent) &&
    parent.members.some((each) => each !== fn && keyText(nameNode(each)) === name)
  ) {
    return true;
  }
  return isInJavaScript(fn) && /@(?:type|overload)\b/.test(fn.getSourceFile().text);
}
