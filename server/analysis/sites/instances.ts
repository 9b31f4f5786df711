import * as ts from "typescript/ast";
import { initializerOf } from "../flow/aliases.js";
import { wordFor } from "../flow/words.js";
import type { RegistryOrigin } from "../index/records.js";
import { enclosingFunction, fileOf, unwrap, writtenPath } from "../syntax/nodes.js";
import { returnedBy } from "../syntax/returns.js";

/**
 * Tells apart the registries that one expression makes: by the calls of the factories around it, innermost first.
 * The text ends at the first function that is not certain to return a new registry each time.
 */
export function instanceOf({ node, scope }: NonNullable<RegistryOrigin["creation"]>): string {
  let made: ts.Node = node;
  let instance = "";
  for (const call of scope.calls.toReversed()) {
    const factory = enclosingFunction(made);
    if (!factory || !ts.isCallExpression(call) || wordFor(factory) !== writtenPath(call.expression).at(-1)) break;
    const [returned, other] = returnedBy(factory);
    if (!returned || other || !startsAt(returned, made)) break;
    instance += `${fileOf(call)}:${call.pos}:${call.end}>`;
    made = call;
  }
  return instance;
}

/** Whether an expression is a call, or a chain of methods on it, directly or through constants of its function. */
function startsAt(expression: ts.Node, call: ts.Node): boolean {
  for (let node = unwrap(expression); node !== call; ) {
    if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
      node = unwrap(node.expression.expression);
      continue;
    }
    const held = initializerOf(node);
    if (!held) return false;
    node = unwrap(held);
  }
  return true;
}
