import * as ts from "typescript/ast";
import type { Site } from "../../index/records.js";
import { argumentsAt } from "../../signatures/call-arguments.js";
import type { RegistrationCode } from "../../snapshot/registration-code.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { writtenPath } from "../../syntax/nodes.js";
import { sharesNamespace } from "./namespaces.js";

export const socketIoRegistration: RegistrationCode = {
  alwaysCallsBack({ expression, arguments: [event] }) {
    const isListening = writtenPath(expression).at(-1) === "on" && event !== undefined;
    return isListening && ts.isStringLiteralLikeNode(event) && event.text === "connection";
  },
  reaches: (snapshot, use, registration) =>
    sharesNamespace(snapshot, use, registration) && (!registration.rule.decorator || sendsOneValue(snapshot, use)),
};

/** A gateway's method has one parameter for all that is sent, and none for the acknowledgement. */
function sendsOneValue(snapshot: Snapshot, use: Site): boolean {
  const { known, open } = argumentsAt(snapshot, use);
  return !open && !use.rule.callback && known.length <= 1 && known[0]?.kind !== "function";
}
