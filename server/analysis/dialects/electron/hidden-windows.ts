import * as ts from "typescript/ast";
import { callersOf, mentionsOf, mentionsOfWord } from "../../flow/callers.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { conditionsOver } from "../../syntax/conditions.js";
import { walk } from "../../syntax/control-flow.js";
import { contains, enclosingFunction, type FunctionNode, namesIn, writtenPath } from "../../syntax/nodes.js";
import { assignmentsToPath, withBinding } from "../../syntax/value-uses.js";
import { eventOf } from "./events.js";

/** Whether one of some functions sets up a window that hides instead of closing, and so is never gone. */
export function setsUpHiddenWindow(snapshot: Snapshot, functions: readonly FunctionNode[]): boolean {
  const isInside = (node: ts.Node): boolean => functions.some((fn) => contains(fn, node));
  return hidingCalls(snapshot).some((call) => {
    const helper = enclosingFunction(call);
    const callers = helper ? callersOf(snapshot.evaluation, helper) : [];
    const window = writtenPath(call.expression).slice(0, -1);
    const assignsWindow = (fn: FunctionNode): boolean =>
      assignmentsToPath(fn.getSourceFile(), window).some((each) => contains(fn, each));
    return isInside(call) || callers.some((each) => isInside(each.call)) || functions.some(assignsWindow);
  });
}

/** The calls that add a listener for `close` which prevents the closing and hides the window. */
function hidingCalls({ evaluation }: Snapshot): ts.CallExpression[] {
  return (mentionsOfWord(evaluation, "hide") ?? []).flatMap((hide) => {
    const calls: ts.CallExpression[] = [];
    // The window may be hidden in a callback of the listener, such as when it has left full screen.
    for (let listener = enclosingFunction(hide); listener; listener = enclosingFunction(listener)) {
      if (!preventsClosing(listener)) continue;
      for (const mention of [listener, ...(mentionsOf(evaluation, listener) ?? [])]) {
        const { parent } = withBinding(mention);
        if (ts.isCallExpression(parent) && eventOf(parent) === "close") calls.push(parent);
      }
    }
    return calls;
  });
}

/** A flag may stand in the way, as one does that is set on quitting. A setting may not, since a user can turn it off. */
function preventsClosing(listener: FunctionNode): boolean {
  return namesIn(listener.getSourceFile(), "preventDefault").some(
    (name) =>
      contains(listener, name) &&
      !conditionsOver(name).some(({ test }) => contains(listener, test) && looksUpSetting(test)),
  );
}

/** Whether a test passes a key to some function, as in `store.get("closeToTray")`. */
function looksUpSetting(test: ts.Node): boolean {
  let isFound = false;
  walk(test, (node) => {
    isFound ||= ts.isStringLiteralLikeNode(node) && ts.isCallExpression(node.parent);
    return !isFound;
  });
  return isFound;
}
