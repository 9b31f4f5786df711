import * as ts from "typescript/ast";
import { assignmentsTo } from "../flow/values/mutation.js";
import { changesTo } from "../flow/values/tables.js";
import { conditionsOver } from "../syntax/conditions.js";
import { referencesTo } from "../syntax/lexical.js";
import { contains, type FunctionNode, keyText, namesIn, unwrap, withWrapping, writtenPath } from "../syntax/nodes.js";

/** A place where a function passes one of its parameters, unchanged, to another function. */
export interface Handover {
  readonly use: ts.Node;
  readonly call: ts.CallExpression;
  /** The function that is called, also where that is done with its `call` or `apply`. */
  readonly callee: ts.Node;
  /** The arguments that it gets. */
  readonly args: readonly ts.Node[];
  readonly position: number;
  /** The keys under which the value is packed into that argument. */
  readonly path: readonly string[];
  /** Whether the value is a list whose items are the arguments from `position` on. */
  readonly isSpread: boolean;
}

/** The uses of a parameter, or of `arguments` where there is no declaration. */
export function usesOfParameter(
  fn: FunctionNode,
  declaration: ts.ParameterDeclaration | undefined,
): readonly ts.Node[] {
  if (declaration) return referencesTo(declaration);
  const ownsArguments = (node: ts.Node): boolean => ts.isFunctionLikeDeclaration(node) && !ts.isArrowFunction(node);
  return namesIn(fn.getSourceFile(), "arguments").filter((use) => ts.findAncestor(use, ownsArguments) === fn);
}

/** Whether a parameter may hold something other than what was passed for it. */
export function mayBeReplaced(declaration: ts.ParameterDeclaration): boolean {
  return Boolean(declaration.initializer) || assignmentsTo(declaration).length > 0 || changesTo(declaration).length > 0;
}

export function handoverAt(use: ts.Node): Handover | undefined {
  const path: string[] = [];
  let argument = withWrapping(use);
  if (ts.isAwaitExpression(argument)) return undefined;
  while (ts.isPropertyAssignment(argument.parent) || ts.isShorthandPropertyAssignment(argument.parent)) {
    const property = argument.parent;
    const key = keyText(property.name);
    const { properties } = property.parent as ts.ObjectLiteralExpression;
    const mayOverwrite = (other: ts.Node): boolean => other.pos > property.pos && ts.isSpreadAssignment(other);
    if (key === undefined || properties.some(mayOverwrite)) return undefined;
    path.unshift(key);
    argument = withWrapping(property.parent);
  }
  if (ts.isSpreadElement(argument.parent)) argument = argument.parent;
  const holder = ts.isArrayLiteralExpression(argument.parent) ? withWrapping(argument.parent) : argument;
  const call = holder.parent;
  if (!ts.isCallExpression(call)) return undefined;
  const { callee, args, list } = partsOf(call);
  const position = args.indexOf(argument);
  const isSpread = argument === list || ts.isSpreadElement(argument);
  if (position < 0 || args.slice(0, position).some(ts.isSpreadElement)) return undefined;
  if (isSpread && (path.length > 0 || position < args.length - 1)) return undefined;
  return { use, call, callee, args, position, path, isSpread };
}

/** `list` is what `apply` is given, where that is not written out. It then stands for all the arguments. */
function partsOf(call: ts.CallExpression): { callee: ts.Node; args: readonly ts.Node[]; list?: ts.Node } {
  const target = unwrap(call.expression);
  const args: ts.Node[] = [...call.arguments];
  if (!ts.isPropertyAccessExpression(target)) return { callee: target, args };
  const callee = unwrap(target.expression);
  if (target.name.text === "call") return { callee, args: args.slice(1) };
  const list = args[1];
  if (target.name.text !== "apply" || !list) return { callee: target, args };
  const written = unwrap(list);
  return ts.isArrayLiteralExpression(written)
    ? { callee, args: [...written.elements] }
    : { callee, args: [list], list };
}

/**
 * Whether a use only shows the value, as a line of a log does. The call's result is dropped, so it decides nothing.
 * A function that changes an object takes it first, as `Object.assign` does.
 */
export function isOnlyShown(use: ts.Node): boolean {
  const statement = ts.findAncestor(use, (node) => ts.isStatement(node) || ts.isFunctionLikeDeclaration(node));
  const call = statement && ts.isExpressionStatement(statement) ? statement.expression : undefined;
  if (!call || !ts.isCallExpression(call) || contains(call.expression, use)) return false;
  const isInChoice = (node: ts.Node): boolean =>
    node === call ||
    ts.isConditionalExpression(node) ||
    (ts.isBinaryExpression(node) && node.operatorToken.kind !== ts.SyntaxKind.PlusToken);
  if (ts.findAncestor(use, isInChoice) !== call) return false;
  return call.arguments[0] !== withWrapping(use) || writtenPath(call.expression)[0] === "console";
}

/** Whether something inside a function decides if a call there is made. */
export function isConditional(call: ts.Node, fn: FunctionNode): boolean {
  if (conditionsOver(call).some(({ test }) => contains(fn, test))) return true;
  const leavesEarly = (node: ts.Node): boolean =>
    !ts.isFunctionLikeDeclaration(node) &&
    !ts.isExpression(node) &&
    node.pos < call.pos &&
    ((ts.isReturnStatement(node) && node.end <= call.pos) || node.forEachChild(leavesEarly) === true);
  const mayBeSkipped = (node: ts.Node): boolean =>
    ts.isFunctionLikeDeclaration(node) || ts.isIterationStatement(node, false) || ts.isCatchClause(node);
  return ts.findAncestor(call, mayBeSkipped) !== fn || (fn.body !== undefined && leavesEarly(fn.body));
}
