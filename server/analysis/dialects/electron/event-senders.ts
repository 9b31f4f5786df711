import * as ts from "typescript/ast";
import type { Route } from "../../index/records.js";
import { lookUp } from "../../syntax/lexical.js";
import { type FunctionNode, namesIn, writtenPath } from "../../syntax/nodes.js";
import { withBinding } from "../../syntax/value-uses.js";
import { wordFor } from "../../syntax/words.js";

/** In a page, an event's `sender` is `ipcRenderer`, so what it sends goes to the main process and not to a page. */
export function isSentByPageEvent({ dialect, rule, steps }: Route): boolean {
  const call = steps.at(-1)?.call;
  if (!call || dialect.name !== "electron" || rule.table !== "renderer") return false;
  const [variable = "", owner] = writtenPath(call.expression);
  const [event] = owner === "sender" ? lookUp(variable, call, "value") : [];
  if (!event || !ts.isParameterDeclaration(event)) return false;
  if (event.type) return event.type.getText().endsWith("IpcRendererEvent");
  const listener = event.parent as FunctionNode;
  // The name of a listener may stand for another function elsewhere, so only its own file is searched.
  const word = wordFor(listener);
  const names = word === undefined ? [] : namesIn(listener.getSourceFile(), word);
  return [listener, ...names].some(isHandedToIpcRenderer);
}

function isHandedToIpcRenderer(node: ts.Node): boolean {
  const use = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node ? node.parent : node;
  const registration = withBinding(use).parent;
  return ts.isCallExpression(registration) && writtenPath(registration.expression).at(-2) === "ipcRenderer";
}
