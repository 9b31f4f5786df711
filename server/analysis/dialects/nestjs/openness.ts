import * as ts from "typescript/ast";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope } from "../../flow/values/value.js";
import type { View } from "../../index/name-index.js";
import type { Openness } from "../../index/openness.js";
import type { Site } from "../../index/records.js";
import { decorationsOf } from "../../sites/decorations.js";
import { fieldAt } from "../../sites/injections.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { unwrap } from "../../syntax/nodes.js";

/** A broker may deliver a name to a pattern with wildcards, and a client may lead to a service in another repository. */
export function whyOpen(snapshot: Snapshot, view: View, name: string, site: Site | undefined): Openness | undefined {
  const { names } = snapshot;
  const patterns = names.entries(view).map((entry) => entry.name.text);
  if (patterns.some((pattern) => matchesWildcards(pattern, name)))
    return { reason: "a pattern with a wildcard may match it", quiet: true };
  const token = site && tokenOf(snapshot, site);
  const isAnswered = (pattern: string): boolean =>
    names.uses(view, "call", pattern).some((other) => tokenOf(snapshot, other) === token);
  if (token === undefined || patterns.some(isAnswered)) return undefined;
  return { reason: "nothing in the workspace answers this client", quiet: false };
}

/**
 * Brokers differ in what their wildcards stand for, so only the text before the first and after the last counts. A
 * wildcard may stand for no word at all, and then takes the separator beside it along.
 */
function matchesWildcards(pattern: string, name: string): boolean {
  const stretches = pattern.replace(/^\$share\/[^/]+\//, "").split(/[./]?(?:[*#>+?]|\[[^\]]*\])[./]?/);
  return stretches.length > 1 && name.startsWith(stretches[0] ?? "") && name.endsWith(stretches.at(-1) ?? "");
}

/** The token under which the client of a call is injected. The client is called, or is handed to a wrapper. */
function tokenOf({ evaluation }: Snapshot, { steps }: Site): string | undefined {
  for (const { call } of steps) {
    const callee = unwrap(call.expression);
    const operands = [ts.isPropertyAccessExpression(callee) ? callee.expression : callee, ...(call.arguments ?? [])];
    for (const operand of operands) {
      const access = unwrap(operand);
      const field = ts.isPropertyAccessExpression(access) ? fieldAt(evaluation, access) : undefined;
      const inject = decorationsOf(evaluation, field).find(({ name }) => name === "Inject");
      const [token] = inject?.args ?? [];
      if (!token) continue;
      const value = evaluate(evaluation, token, topScope);
      return value.kind === "constant" ? String(value.value) : token.getText();
    }
  }
  return undefined;
}
