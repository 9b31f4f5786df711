// Which methods of a service `registerAll` gets from the build step. At run time the engine searches the object itself,
// and cannot tell a `private` method, so this list takes the place of that search.
import type * as ts from "typescript/ast";
import { type Checker, SymbolFlags, type Type, TypeFlags } from "typescript/sync";
import { isHidden, methodNames, propertyOf } from "../../checker/members.js";
import { Unreflectable } from "../../signatures/lowering/recipe.js";
import { isInJavaScript } from "../../syntax/nodes.js";

export interface ServiceMethod {
  readonly name: string;
  readonly type: Type;
  /** Not where it is left out, has `params`, is a callable already, or the service is not to be reflected. */
  readonly needsTypes: boolean;
}

/** The public methods that the service's type is sure to have. Nothing where the call is to be left as it is. */
export function serviceMethods(checker: Checker, service: ts.Node, options?: ts.Node): ServiceMethod[] | undefined {
  const part = (type: Type | undefined, key: string): Type | undefined => {
    const property = type && propertyOf(checker, type, key);
    return property && checker.getTypeOfSymbol(property);
  };
  const truthOf = (type: Type | undefined): unknown => (type?.isLiteralType() ? type.value : undefined);
  const given = options && checker.getTypeAtLocation(options);
  const isReflected = truthOf(part(given, "reflect")) ?? !isInJavaScript(service);
  const type = checker.getTypeAtLocation(service);
  const isKnown = type.flags & (TypeFlags.Object | TypeFlags.Intersection);
  const methods = (isKnown ? methodNames(checker, type) : []).flatMap((name) => {
    const property = propertyOf(checker, type, name);
    const declaration = property?.declarations[0]?.resolve();
    if (!property || property.flags & SymbolFlags.Optional || (declaration && isHidden(declaration))) return [];
    const [method, own] = [checker.getTypeOfSymbol(property), part(part(given, "methods"), name)];
    if (method.isUnionType() || name.startsWith("#")) return [];
    const hasTypes = part(own, "params") ?? part(method, "bindArguments");
    return { name, type: method, needsTypes: isReflected === true && truthOf(own) !== false && !hasTypes };
  });
  if (methods.length > 0) return methods;
  if (!isReflected) return undefined;
  throw new Unreflectable(
    "its type shows no public method; call registerAll where the type is known, or pass reflect: false",
  );
}
