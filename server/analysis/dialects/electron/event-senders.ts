import * as ts from "typescript/ast";
import type { Route } from "../../index/records.js";
import { lookUp } from "../../syntax/lexical.js";
import { withWrapping, writtenPath } from "../../syntax/nodes.js";

/** In a page, an event's `sender` is `ipcRenderer`, so what it sends goes to the main process and not to a page. */
export function isSentByPageEvent({ dialect, rule, steps }: Route): boolean {
  const call = steps.at(-1)?.call;
  if (!call || dialect.name !== "electron" || rule.table !== "renderer") return false;
  const [variable = "", owner] = writtenPath(call.expression);
  const [event] = owner === "sender" ? lookUp(variable, call, "value") : [];
  if (!event || !ts.isParameterDeclaration(event)) return false;
  if (event.type) return event.type.getText().endsWith("IpcRendererEvent");
  const registration = withWrapping(event.parent).parent;
  return ts.isCallExpression(registration) && writtenPath(registration.expression).at(-2) === "ipcRenderer";
}
