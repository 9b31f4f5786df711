import * as ts from "typescript/ast";

/** What has to be so for a node to run: a test with a given outcome, or a `switch` that picks a given clause. */
export type Condition =
  | { readonly test: ts.Node; readonly holds: boolean; readonly clause?: undefined }
  | { readonly test: ts.Node; readonly clause: ts.CaseOrDefaultClause };

const conditionLists = new WeakMap<ts.Node, readonly Condition[]>();

/** The branches that a node stands in, and the early exits before it, innermost first. */
export function conditionsOver(node: ts.Node): readonly Condition[] {
  let conditions = conditionLists.get(node);
  if (!conditions) {
    const found: Condition[] = [];
    for (let inner = node; inner.parent; inner = inner.parent) found.push(...conditionsAt(inner.parent, inner));
    conditions = found;
    conditionLists.set(node, conditions);
  }
  return conditions;
}

function conditionsAt(outer: ts.Node, inner: ts.Node): Condition[] {
  if (ts.isIfStatement(outer) && inner !== outer.expression)
    return [{ test: outer.expression, holds: inner === outer.thenStatement }];
  if (ts.isConditionalExpression(outer) && inner !== outer.condition)
    return [{ test: outer.condition, holds: inner === outer.whenTrue }];
  if (ts.isBinaryExpression(outer) && inner === outer.right && ts.isLogicalOperator(outer.operatorToken.kind))
    return [{ test: outer.left, holds: outer.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken }];
  if (ts.isCaseOrDefaultClause(inner))
    return [{ test: (outer.parent as ts.SwitchStatement).expression, clause: inner }];
  if (!ts.isBlock(outer)) return [];
  return exitsIn(outer)
    .filter(({ end }) => end <= inner.pos)
    .map((exit) => ({ test: exit.expression, holds: false }));
}

/** The guards of a function come first; a longer run of exits is a generated one. */
const maximumExits = 50;
const exitLists = new WeakMap<ts.Block, readonly ts.IfStatement[]>();

function exitsIn(block: ts.Block): readonly ts.IfStatement[] {
  let exits = exitLists.get(block);
  if (!exits) {
    const branches = [...block.statements].filter(ts.isIfStatement);
    exits = branches.filter(({ thenStatement }) => leaves(thenStatement)).slice(0, maximumExits);
    exitLists.set(block, exits);
  }
  return exits;
}

/** Whether a statement ends in a jump, so that what follows it does not run. */
export function leaves(statement: ts.Node | undefined): boolean {
  const last = statement && ts.isBlock(statement) ? statement.statements.at(-1) : statement;
  if (!last) return false;
  return (
    ts.isReturnStatement(last) || ts.isThrowStatement(last) || ts.isContinueStatement(last) || ts.isBreakStatement(last)
  );
}
