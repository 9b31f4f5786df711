import * as ts from "typescript/ast";
import { anyShape, type FieldShape, type ObjectShape, type Shape } from "../../../shared/analysis.js";
import { assignmentsTo } from "../flow/values/mutation.js";
import { isUnconditional } from "../syntax/control-flow.js";
import { lookUp, referencesTo } from "../syntax/lexical.js";
import { contains, type FunctionNode, hasSyntaxError, keyText, withWrapping } from "../syntax/nodes.js";
import { returnsIn } from "../syntax/returns.js";

/**
 * What a function's own code asks of a parameter whose type says nothing. Its fields are the keys that are read.
 * It holds whatever the compiler's options are.
 */
export interface Demand extends ObjectShape {
  /** A pattern takes the value apart by its `keys` or its `items`. A `use` in the body throws on a primitive. */
  readonly demand: "keys" | "items" | "use";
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

/**
 * The members that a function calls or reads on from, on every path. A primitive that lacks one makes it throw.
 * Where the parameter's type comes from a package that is not installed, any read shows that the type has the member.
 */
export function useDemand(fn: FunctionNode, parameter: ts.ParameterDeclaration): Demand | undefined {
  if (parameter.dotDotDotToken || assignmentsTo(parameter).length > 0) return undefined;
  const fields = new Map<string, FieldShape>();
  const isDeclared = hasPackageType(parameter);
  for (const use of referencesTo(parameter)) {
    const { parent: access } = withWrapping(use);
    if (!ts.isPropertyAccessExpression(access)) continue;
    const member = withWrapping(access);
    const { parent: next } = member;
    const isNeeded = (ts.isAccessExpression(next) || ts.isCallExpression(next)) && next.expression === member;
    if ((isNeeded || isDeclared) && alwaysRuns(access, fn))
      fields.set(access.name.text, { shape: anyShape, optional: true });
  }
  if (fields.size === 0) return undefined;
  const name = `a value with ${[...fields.keys()].map((key) => JSON.stringify(key)).join(", ")}`;
  return { kind: "object", exact: false, demand: "use", hasDefault: true, fields, rest: anyShape, name };
}

function hasPackageType({ type }: ts.ParameterDeclaration): boolean {
  if (!type || !ts.isTypeReferenceNode(type)) return false;
  let start = type.typeName;
  while (ts.isQualifiedName(start)) start = start.left;
  return lookUp(start.text, start, "type").some((declaration) => {
    const specifier = keyText(ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier);
    return specifier !== undefined && !specifier.startsWith(".");
  });
}

/** Whether every call of a function that does not throw earlier gets to a node, and catches no error from it. */
export function alwaysRuns(node: ts.Node, fn: FunctionNode): boolean {
  const { body } = fn;
  if (!body || !contains(body, node) || ("asteriskToken" in fn && fn.asteriskToken)) return false;
  const mayBeSkipped = (outer: ts.Node): boolean =>
    ts.isOptionalChain(outer) || ts.isBindingElement(outer) || ts.isLabeledStatement(outer);
  if (!isUnconditional(node, fn) || ts.findAncestor(node, (outer) => outer === fn || mayBeSkipped(outer)) !== fn)
    return false;
  return !returnsIn(fn).some(({ end }) => end <= node.pos);
}

function objectWith(fields: ReadonlyMap<string, FieldShape>, isOpen: boolean): string {
  const keys = [...fields.keys()];
  const shown = [...keys.slice(0, 6), ...(isOpen || keys.length > 6 ? ["…"] : [])];
  return keys.length === 0 ? "an object" : `{ ${shown.join(", ")} }`;
}
