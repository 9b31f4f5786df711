import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate } from "../../flow/values/expressions.js";
import { alternatives, topScope } from "../../flow/values/value.js";
import type { View } from "../../index/name-index.js";
import type { Openness } from "../../index/openness.js";
import type { Site } from "../../index/records.js";
import { mayBeSame } from "../../index/records.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { conditionsOver } from "../../syntax/conditions.js";
import { writtenPath } from "../../syntax/nodes.js";
import { holds } from "./expression-parts.js";
import { handedRegistries } from "./handed-registries.js";

/** Why a name that nothing in the workspace registers is no certain fault. */
export function whyOpen(snapshot: Snapshot, view: View, name: string, site: Site | undefined): Openness | undefined {
  const isGuard = (test: ts.Node): boolean =>
    holds(test, isListing) && holds(test, (node) => isText(snapshot.evaluation, node, name));
  if (site && conditionsOver(site.call).some(({ test }) => isGuard(test)))
    return { reason: "the code asks first whether the name is registered", quiet: true };
  const handed = handedRegistries(snapshot, view.dialect);
  const isOpen = handed.some((each) => view.reach.untraced || view.reach.origins.some((own) => mayBeSame(own, each)));
  return isOpen ? { reason: "the registry is handed to code outside the workspace", quiet: false } : undefined;
}

function isListing(node: ts.Node): boolean {
  const isMethodCall = ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);
  return isMethodCall && /^(?:names|list|methods|objects)$/.test(writtenPath(node.expression).at(-1) ?? "");
}

function isText(evaluation: Evaluation, node: ts.Node, text: string): boolean {
  if (!ts.isStringLiteralLikeNode(node) && !ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return false;
  return alternatives(evaluate(evaluation, node, topScope)).some(
    (value) => value.kind === "constant" && value.value === text,
  );
}
