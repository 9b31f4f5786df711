import type * as ts from "typescript/ast";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope } from "../../flow/values/value.js";
import type { Entry, Step } from "../../index/records.js";
import type { Callable } from "../../signatures/callable.js";
import { type PlainSignature, readSignature } from "../../signatures/plain-signatures.js";
import { calleeOf } from "../../sites/routes.js";
import type { DialectCode } from "../../snapshot/dialect-code.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { webextMessaging } from "./dialect.js";

export const webextMessagingCode: DialectCode = {
  /** A listener gets an envelope, so what a message carries is said by the method of its name in the protocol's type. */
  callableOf(snapshot, entry): Callable | undefined {
    if (entry.site.dialect.name !== webextMessaging.name || entry.site.rule.declared) return undefined;
    const protocol = protocolOf(snapshot, entry);
    const overloads = protocol ? signaturesIn(snapshot, protocol, entry.name.text) : [];
    if (!protocol || overloads.length === 0) return { kind: "unknown" };
    const checksNull = snapshot.types.checksNull(protocol);
    const withoutCode = { implementation: undefined, typed: undefined, wrappers: [], injected: [] };
    return { kind: "plain", overloads, ...withoutCode, ignoresAll: false, checksNull, checked: true };
  },
};

/** The `Protocol` in `defineExtensionMessaging<Protocol>()`. */
function protocolOf({ evaluation }: Snapshot, { site }: Entry): ts.Node | undefined {
  const method = evaluate(evaluation, calleeOf(site.steps.at(-1) as Step), topScope);
  return method.kind === "opaque" ? method.parent?.call?.node.typeArguments?.[0] : undefined;
}

function signaturesIn({ types }: Snapshot, protocol: ts.Node, name: string): PlainSignature[] {
  const signatures = types.ask([protocol], (checker, [node]) => {
    const member = checker.getPropertyOfType(checker.getTypeAtLocation(node as ts.Node), name);
    const type = member && checker.getTypeOfSymbol(member);
    return type?.getCallSignatures().map((signature) => readSignature(checker, signature));
  });
  return signatures ?? [];
}
