import * as ts from "typescript/ast";
import { mentionsOfWord } from "../../flow/callers.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate, valueOfTerm } from "../../flow/values/expressions.js";
import { propertiesOf } from "../../flow/values/members.js";
import type { Value } from "../../flow/values/value.js";
import { alternatives, isExport, topScope } from "../../flow/values/value.js";
import { writtenPath } from "../../syntax/nodes.js";

/** How deep the objects inside an exposed object are searched. */
const maximumDepth = 4;

/** The values that preload scripts hand to `contextBridge`, each with the name of its global. */
function exposures(evaluation: Evaluation): { key: Value; value: Value }[] {
  return (mentionsOfWord(evaluation, "exposeInMainWorld") ?? []).flatMap(({ parent: call }) => {
    const [key, value] = ts.isCallExpression(call) ? call.arguments : [];
    if (!key || !value) return [];
    return { key: evaluate(evaluation, key, topScope), value: evaluate(evaluation, value, topScope) };
  });
}

/** Whether pages call a function through `contextBridge`. */
export function isExposed(evaluation: Evaluation, fn: ts.Node): boolean {
  const holds = (value: Value, depth: number): boolean =>
    alternatives(value).some((each) => {
      if (each.kind === "function") return each.node === fn;
      if (each.kind !== "object" || depth >= maximumDepth) return false;
      const properties = [...propertiesOf(evaluation, each).known.values()];
      return properties.some(({ term }) => holds(valueOfTerm(evaluation, term), depth + 1));
    });
  return exposures(evaluation).some(({ value }) => holds(value, 0));
}

/** Whether a callee is a method of the `ipcRenderer` that `@electron-toolkit/preload` puts on the bridge. */
export function isToolkitMethod(evaluation: Evaluation, callee: ts.Node): boolean {
  const [root, global, owner] = writtenPath(callee);
  if (root !== "window" || owner !== "ipcRenderer") return false;
  return exposures(evaluation).some(
    ({ key, value }) =>
      key.kind === "constant" && key.value === global && isExport(value, "@electron-toolkit/preload", "electronAPI"),
  );
}
