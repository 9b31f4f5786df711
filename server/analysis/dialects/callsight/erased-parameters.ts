import * as ts from "typescript/ast";
import { type Checker, type Signature, type Type, TypeFlags } from "typescript/sync";
import { isDeclaredAt, referencesTo } from "../../syntax/lexical.js";
import { enclosingFunction, writtenPath } from "../../syntax/nodes.js";

/** Why a signature is not that of the function behind it, so that reflecting it would convert nothing. */
export function erasureOf(checker: Checker, fn: Type, signature: Signature): string | undefined {
  const isOpen = ({ flags }: Type): boolean => (flags & (TypeFlags.AnyOrUnknown | TypeFlags.Never)) !== 0;
  const types = signature.getParameters().map((symbol) => checker.getTypeOfSymbol(symbol));
  const rest = signature.hasRestParameter ? types.at(-1) : undefined;
  const hasOpenRest = rest !== undefined && !rest.isTupleType() && isOpen(rest.getNumberIndexType() ?? rest);
  const isGeneric = (fn.flags | (rest?.flags ?? 0)) & TypeFlags.TypeParameter;
  if (isGeneric && (hasOpenRest || types.some(isOpen)))
    return "its parameters are generic here, so nothing would be converted; call reflect where the function is written, and pass the result in";
  return hasOpenRest && standsForAnother(signature.declaration?.resolve())
    ? "it is a wrapper that takes any arguments, so nothing would be converted; give it the parameters of the function that it wraps, or pass the types"
    : undefined;
}

/** Whether a signature is a mere type, or its function passes its arguments on to one that the workspace names. */
function standsForAnother(declaration: ts.Node | undefined): boolean {
  if (!declaration || !ts.isFunctionLikeDeclaration(declaration)) return true;
  const rest = declaration.parameters.at(-1);
  // A parameter without a type has a message of its own, unless a wrapper's result gives it one.
  if (!rest || (!rest.type && !enclosingFunction(declaration))) return false;
  return referencesTo(rest).some(({ parent }) => {
    const call = ts.isSpreadElement(parent) ? parent.parent : parent;
    if (!ts.isCallExpression(call)) return false;
    const path = writtenPath(call.expression);
    if (call === parent) return path.at(-1) === "apply";
    return path.at(-1) !== "push" && isDeclaredAt(path[0] ?? "", call);
  });
}
