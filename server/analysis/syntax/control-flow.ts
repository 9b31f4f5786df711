import * as ts from "typescript/ast";
import { contains } from "./nodes.js";

export function commonAncestor(a: ts.Node, b: ts.Node): ts.Node {
  return ts.findAncestor(a, (node) => contains(node, b)) ?? a.getSourceFile();
}

/** Visits a node's children in order, and theirs where `visit` says so. It takes any depth of nesting. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean): void {
  const pending: ts.Node[] = [];
  for (let node: ts.Node | undefined = root; node; node = pending.pop()) {
    if (node !== root && !visit(node)) continue;
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (const child of children.reverse()) pending.push(child);
  }
}

/** Whether any node below `root` passes a test. The parts of a node are searched only where `isEntered` says so. */
export function holdsPart(
  root: ts.Node,
  test: (part: ts.Node) => boolean,
  isEntered: (part: ts.Node) => boolean = () => true,
): boolean {
  let isFound = false;
  walk(root, (part) => {
    isFound ||= test(part);
    return !isFound && isEntered(part);
  });
  return isFound;
}

/** Whether a node runs whenever its ancestor does, and an error from it is not caught on the way. */
export function isUnconditional(node: ts.Node, ancestor: ts.Node | undefined): boolean {
  for (let inner = node; inner !== ancestor && inner.parent; inner = inner.parent) {
    const outer = inner.parent;
    if (ts.isFunctionLikeDeclaration(outer) ? outer !== ancestor : isBranch(outer, inner)) return false;
  }
  return true;
}

function isBranch(outer: ts.Node, inner: ts.Node): boolean {
  if (ts.isIfStatement(outer)) return inner !== outer.expression;
  if (ts.isConditionalExpression(outer)) return inner !== outer.condition;
  if (ts.isBinaryExpression(outer)) {
    const { kind } = outer.operatorToken;
    return (
      inner === outer.right &&
      (ts.isLogicalOperator(kind) ||
        kind === ts.SyntaxKind.QuestionQuestionToken ||
        ts.isLogicalOrCoalescingAssignmentOperator(kind))
    );
  }
  return (
    ts.isCaseBlock(outer) ||
    ts.isTryStatement(outer) ||
    ts.isPropertyDeclaration(outer) ||
    ts.isIterationStatement(outer, false)
  );
}

/** Whether at most one of two nodes runs, given that `a` comes first and `ancestor` is the nearest that holds both. */
export function areExclusive(a: ts.Node, b: ts.Node, ancestor: ts.Node): boolean {
  if (ts.isIfStatement(ancestor)) return !contains(ancestor.expression, a);
  if (ts.isConditionalExpression(ancestor)) return !contains(ancestor.condition, a);
  if (ts.isCaseBlock(ancestor)) return true;
  if (ts.isTryStatement(ancestor)) return ancestor.catchClause !== undefined && contains(ancestor.catchClause, b);
  for (let node = a; node !== ancestor && !ts.isFunctionLikeDeclaration(node); node = node.parent) {
    const last = ts.isBlock(node) ? node.statements.at(-1) : node;
    if (last && (ts.isReturnStatement(last) || ts.isThrowStatement(last))) return true;
  }
  return false;
}
