import * as ts from "typescript/ast";
import { evaluate } from "../flow/values/expressions.js";
import { globalPath } from "../flow/values/members.js";
import { alternatives, topScope } from "../flow/values/value.js";
import type { FileIndex } from "../index/records.js";
import { walk } from "../syntax/control-flow.js";
import { isFree, isModuleSyntax, statementOf, valueNames } from "../syntax/lexical.js";
import { type CallNode, hasModifier, isAssignment, unwrap, writtenPath } from "../syntax/nodes.js";
import type { ScanContext } from "./context.js";

const commonJsNames: ReadonlySet<string> = new Set(["module", "exports", "process"]);

/** A script that requires modules may be a module itself, so its declarations are kept apart from true globals. */
export const scriptPath = (name: string): string => `script ${name}`;

/** Records what a file makes known to all others: a script's declarations, and assignments such as `window.api = …`. */
export function recordGlobals(context: ScanContext, index: FileIndex, tree: ts.SourceFile): void {
  const exportsSomething = /\bmodule\.exports\b|\bexports\.\w+\s*=/.test(tree.text);
  const isModule = tree.statements.some((each) => !(each.flags & ts.NodeFlags.Reparsed) && isModuleSyntax(each));
  if (!isModule && !exportsSomething) {
    const requires = /\brequire\s*\(|\bexports\b/.test(tree.text);
    for (const [name, [node]] of valueNames(tree)) {
      if (!node || hasModifier(statementOf(node), ts.SyntaxKind.DeclareKeyword)) continue;
      index.globals.push({ path: requires ? scriptPath(name) : name, term: { node, scope: topScope } });
    }
  }
  walk(tree, (statement) => {
    if (ts.isExpressionStatement(statement)) recordAssignment(context, index, statement.expression);
    return ts.isIfStatement(statement) || ts.isBlock(statement) || ts.isTryStatement(statement);
  });
}

/** Records a call that makes a value a global of another context, as a preload script's bridge does. */
export function recordExposure(context: ScanContext, index: FileIndex, call: CallNode): void {
  const word = writtenPath(call.expression).at(-1);
  const [key, node] = call.arguments ?? [];
  if (!word || !key || !node || !context.rules.dialects.some(({ exposes }) => exposes === word)) return;
  const name = evaluate(context.evaluation, key, topScope);
  if (name.kind !== "constant") return;
  index.globals.push({ path: String(name.value), term: { node, scope: topScope } });
  if (name.value) index.exposed.push(String(name.value));
}

/** A stand-in for a platform's global, as tests and demo pages set up, leaves the real one in use everywhere else. */
function isPlatformGlobal({ rules }: ScanContext, path: string): boolean {
  return rules.dialects.some(({ globals = [] }) => globals.some((each) => each.startsWith(`${path}.`)));
}

function recordAssignment(context: ScanContext, index: FileIndex, node: ts.Node): void {
  if (!isAssignment(node) || commonJsNames.has(writtenPath(node.left)[0] ?? "")) return;
  const target = unwrap(node.left);
  const term = { node: node.right, scope: topScope };
  if (isFree(target)) index.globals.push({ path: target.text, term });
  if (!ts.isPropertyAccessExpression(target)) return;
  for (const owner of alternatives(evaluate(context.evaluation, target.expression, topScope))) {
    if (owner.kind !== "opaque") continue;
    const path = globalPath({ kind: "opaque", root: owner.root, parent: owner, name: target.name.text });
    const isStandIn =
      path !== undefined && ts.isObjectLiteralExpression(unwrap(node.right)) && isPlatformGlobal(context, path);
    if (path !== undefined && !isStandIn) index.globals.push({ path, term });
  }
}
