// What the data of the dialect cannot say of electron-better-ipc.

import type { Entry, Route } from "../../index/records.js";
import type { Callable } from "../../signatures/callable.js";
import type { Snapshot } from "../../snapshot/snapshot.js";

/** `answerRenderer` takes a name and a function, or a window before them. Each form has a rule. */
export function isOtherFormOfAnswer({ rule, method, steps }: Route): boolean {
  const hasWindow = steps.at(-1)?.call.arguments?.length === 3;
  return method === "answerRenderer" && !rule.declared && hasWindow !== (rule.name === 1);
}

/** The second parameter of such a function gets the window that called, and no argument. */
export function answeringCallable({ callables }: Snapshot, entry: Entry): Callable | undefined {
  const declared = entry.site.method === "answerRenderer" ? callables.asDeclared(entry) : undefined;
  if (declared?.kind !== "plain") return undefined;
  const overloads = declared.overloads.map((each) => ({ ...each, parameters: each.parameters.slice(0, 1) }));
  return { ...declared, overloads };
}
