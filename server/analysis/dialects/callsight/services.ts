// Which methods of a service `registerAll` gets from the build step. At run time the engine searches the object itself,
// and cannot tell a `private` method, so this list takes the place of that search.
import * as ts from "typescript/ast";
import { type Checker, SymbolFlags, type Type, TypeFlags } from "typescript/sync";
import { isHidden, methodNames, propertyOf } from "../../checker/members.js";
import type { Route, Step } from "../../index/records.js";
import { Unreflectable } from "../../signatures/lowering/recipe.js";
import { hasSyntaxError, isInJavaScript } from "../../syntax/nodes.js";

export interface ServiceMethod {
  readonly name: string;
  readonly type: Type;
  /** Not where it is left out, has `params`, is a callable already, or the service is not to be reflected. */
  readonly needsTypes: boolean;
}

/** Whether the build step can tell the arguments of a `registerAll` apart. */
export function isWrittenOut(call: ts.CallExpression): boolean {
  const { length } = call.arguments;
  return !hasSyntaxError(call) && length >= 2 && length <= 3 && !call.arguments.some(ts.isSpreadElement);
}

/** The call of `registerAll` that a route ends in, if the build step would add to it. */
export function serviceCallOf({ steps }: Route): ts.CallExpression | undefined {
  const { call, via, bound } = steps.at(-1) as Step;
  return ts.isCallExpression(call) && !via && !bound && isWrittenOut(call) ? call : undefined;
}

/** The public methods that the service's type is sure to have. */
export function publicMethods(
  checker: Checker,
  service: ts.Node,
): { name: string; type: Type; declaration: ts.Node | undefined }[] {
  const owner = checker.getTypeAtLocation(service);
  const isKnown = owner.flags & (TypeFlags.Object | TypeFlags.Intersection);
  return (isKnown ? methodNames(checker, owner) : []).flatMap((name) => {
    const property = propertyOf(checker, owner, name);
    const declaration = property?.declarations[0]?.resolve();
    if (!property || property.flags & SymbolFlags.Optional || (declaration && isHidden(declaration))) return [];
    const type = checker.getTypeOfSymbol(property);
    return type.isUnionType() || name.startsWith("#") ? [] : { name, type, declaration };
  });
}

/** The methods that the build step lists. Nothing where the call is to be left as it is. */
export function serviceMethods(checker: Checker, service: ts.Node, options?: ts.Node): ServiceMethod[] | undefined {
  const part = (type: Type | undefined, key: string): Type | undefined => {
    const property = type && propertyOf(checker, type, key);
    return property && checker.getTypeOfSymbol(property);
  };
  const truthOf = (type: Type | undefined): unknown => (type?.isLiteralType() ? type.value : undefined);
  const given = options && checker.getTypeAtLocation(options);
  const isReflected = truthOf(part(given, "reflect")) ?? !isInJavaScript(service);
  const methods = publicMethods(checker, service).map(({ name, type }) => {
    const own = part(part(given, "methods"), name);
    const hasTypes = part(own, "params") ?? part(type, "bindArguments");
    return { name, type, needsTypes: isReflected === true && truthOf(own) !== false && !hasTypes };
  });
  if (methods.length > 0) return methods;
  if (!isReflected) return undefined;
  throw new Unreflectable(
    "its type shows no public method; call registerAll where the type is known, or pass reflect: false",
  );
}
