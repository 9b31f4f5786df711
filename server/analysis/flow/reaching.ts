// The evaluator gives a variable every value that is ever written to it. Where the order matters, as for the type of
// `loud` in `let loud = false; loud = "1"; send(loud)`, this tells which of the writes a reference can see.

import * as ts from "typescript/ast";
import { commonAncestor } from "../syntax/control-flow.js";
import { contains, enclosingFunction } from "../syntax/nodes.js";
import type { Assignment } from "./values/mutation.js";
import { assignmentsTo } from "./values/mutation.js";

/** What a variable may hold where it is read. */
export interface Reaching {
  /** Whether it may still have the value that it was declared with. */
  readonly hasInitialValue: boolean;
  readonly assignments: readonly Assignment[];
}

export function reachingAt(reference: ts.Node, declaration: ts.Node): Reaching {
  const all = assignmentsTo(declaration);
  const home = enclosingFunction(declaration);
  // A function may run at any time, so neither its reads nor its writes have a place in the order.
  if (all.length === 0 || enclosingFunction(reference) !== home) return { hasInitialValue: true, assignments: all };
  const overwriting = lastOverwriting(reference, all);
  const sharesLoop = (target: ts.Node): boolean => {
    const loop = ts.findAncestor(commonAncestor(target, reference), (node) => ts.isIterationStatement(node, false));
    return loop !== undefined && !contains(loop, overwriting ?? declaration);
  };
  const assignments = all.filter(
    ({ target }) =>
      enclosingFunction(target) !== home ||
      sharesLoop(target) ||
      (target.parent.end <= reference.pos && target.pos >= (overwriting?.pos ?? 0)) ||
      ts.isIterationStatement(target.parent, false),
  );
  return { hasInitialValue: overwriting === undefined, assignments };
}

/** The nearest statement before a reference that writes the variable whichever way it goes. */
function lastOverwriting(reference: ts.Node, assignments: readonly Assignment[]): ts.Node | undefined {
  const overwrites = (statement: ts.Node | undefined): boolean => {
    if (!statement || !assignments.some(({ target }) => contains(statement, target))) return false;
    if (ts.isBlock(statement)) return statement.statements.some(overwrites);
    if (ts.isIfStatement(statement)) return overwrites(statement.thenStatement) && overwrites(statement.elseStatement);
    const write = ts.isExpressionStatement(statement) ? statement.expression : undefined;
    const isPlain = write && ts.isBinaryExpression(write) && write.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    return isPlain === true && assignments.some(({ target }) => target === write.left);
  };
  for (let inner = reference; inner.parent && !ts.isFunctionLikeDeclaration(inner); inner = inner.parent) {
    const { parent, pos } = inner;
    if (!ts.isBlock(parent) && !ts.isSourceFile(parent)) continue;
    const found = [...parent.statements].findLast((each) => each.end <= pos && overwrites(each));
    if (found) return found;
  }
  return undefined;
}
