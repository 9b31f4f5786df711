import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { sourcesOf } from "../../flow/sources.js";
import type { Value } from "../../flow/values/value.js";
import { topScope } from "../../flow/values/value.js";
import type { Route } from "../../index/records.js";
import { unwrap, writtenPath } from "../../syntax/nodes.js";

/** In a page, an event's `sender` is `ipcRenderer`, so what it sends goes to the main process and not to a page. */
export function isSentByPageEvent(evaluation: Evaluation, { dialect, rule, steps }: Route): boolean {
  const call = steps.at(-1)?.call;
  if (!call || dialect.name !== "electron" || rule.table !== "renderer") return false;
  const callee = unwrap(call.expression);
  const sender = ts.isPropertyAccessExpression(callee) ? unwrap(callee.expression) : undefined;
  if (!sender || !ts.isPropertyAccessExpression(sender) || sender.name.text !== "sender") return false;
  const isOfPage = (value: Value): boolean =>
    value.kind === "opaque" &&
    (value.name === "IpcRendererEvent" ||
      (value.given !== undefined && writtenPath(value.given.node.expression).at(-2) === "ipcRenderer"));
  return sourcesOf(evaluation, { node: sender.expression, scope: topScope }, isEvent).sources.some(({ value }) =>
    isOfPage(value),
  );
}

function isEvent(value: Value): boolean {
  return value.kind === "opaque" && (value.given !== undefined || /Event$/.test(value.name ?? ""));
}
