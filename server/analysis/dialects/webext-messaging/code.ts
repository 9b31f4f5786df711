import type * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate } from "../../flow/values/expressions.js";
import { exportOf } from "../../flow/values/imports.js";
import { alternatives, topScope } from "../../flow/values/value.js";
import type { Route, Step } from "../../index/records.js";
import type { Callable } from "../../signatures/callable.js";
import { type PlainSignature, readSignature } from "../../signatures/plain-signatures.js";
import { calleeOf } from "../../sites/routes.js";
import type { DialectCode } from "../../snapshot/dialect-code.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { isFree } from "../../syntax/lexical.js";
import type { CallNode } from "../../syntax/nodes.js";
import { fileOf } from "../../syntax/nodes.js";
import { webextMessaging } from "./dialect.js";

const factory = "defineExtensionMessaging";

export const webextMessagingCode: DialectCode = {
  disowns: (evaluation, route) =>
    route.dialect.name === webextMessaging.name && !route.rule.declared && !definitionOf(evaluation, route),
  /** A listener gets an envelope, so what a message carries is said by the method of its name in the protocol's type. */
  callableOf(snapshot, entry): Callable | undefined {
    if (entry.site.dialect.name !== webextMessaging.name || entry.site.rule.declared) return undefined;
    const protocol = definitionOf(snapshot.evaluation, entry.site)?.typeArguments?.[0];
    const overloads = protocol ? signaturesIn(snapshot, protocol, entry.name.text) : [];
    if (!protocol || overloads.length === 0) return { kind: "unknown" };
    const checksNull = snapshot.types.checksNull(protocol);
    const withoutCode = { implementation: undefined, typed: undefined, wrappers: [], injected: [] };
    return { kind: "plain", overloads, ...withoutCode, ignoresAll: false, checksNull, checked: true };
  },
};

/** The call of `defineExtensionMessaging` that a site's function comes from, be it as a global that its package exports. */
function definitionOf(evaluation: Evaluation, { steps }: Route): CallNode | undefined {
  const { files } = evaluation;
  const callee = calleeOf(steps.at(-1) as Step);
  const isInPackage = (file: string): boolean =>
    files.manifestOf(file)?.path === files.manifestOf(fileOf(callee))?.path;
  const methods = isFree(callee)
    ? files
        .holding(factory)
        .filter(isInPackage)
        .map((file) => exportOf(evaluation, { kind: "module", file }, callee.text, "value"))
    : [evaluate(evaluation, callee, topScope)];
  const messengers = methods
    .flatMap(alternatives)
    .flatMap((method) => (method.kind === "opaque" && method.parent) || []);
  return messengers.find(({ parent }) => parent?.name === factory)?.call?.node;
}

function signaturesIn({ types }: Snapshot, protocol: ts.Node, name: string): PlainSignature[] {
  const signatures = types.ask([protocol], (checker, [node]) => {
    const member = checker.getPropertyOfType(checker.getTypeAtLocation(node as ts.Node), name);
    const type = member && checker.getTypeOfSymbol(member);
    return type?.getCallSignatures().map((signature) => readSignature(checker, signature));
  });
  return signatures ?? [];
}
