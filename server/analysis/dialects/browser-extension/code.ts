import { evaluate } from "../../evaluator/expressions.js";
import { topScope } from "../../evaluator/value.js";
import type { DialectCode } from "../../snapshot/dialect-code.js";

export const browserExtensionCode: DialectCode = {
  /** With an extension's id before it, a message leaves the application. After a message come options or a callback. */
  disowns(evaluation, { dialect, rule, steps }) {
    if (dialect.name !== "browser-extension" || rule.role !== "call" || rule.name !== undefined || rule.declared) return false;
    const [first, second] = [...(steps.at(-1)?.call.arguments ?? [])].map((node) => evaluate(evaluation, node, topScope));
    if (!first || !second || first.kind === "object" || second.kind === "function") return false;
    return first.kind === "constant" || second.kind === "object" || (second.kind === "constant" && second.value !== undefined);
  },
};
