// All namespaces share one table of names, but an event stays in its own. So a new listener has to stand on a socket of
// the namespace that the event is sent in.

import * as ts from "typescript/ast";
import { evaluate } from "../../flow/values/expressions.js";
import type { Opaque, Value } from "../../flow/values/value.js";
import type { Site } from "../../index/records.js";
import { receiverKindsOf } from "../../sites/receiver-kinds.js";
import type { RegistrationCode } from "../../snapshot/registration-code.js";
import { oncePerSnapshot, type Snapshot } from "../../snapshot/snapshot.js";
import { Query } from "../../store/query.js";
import { unwrap, writtenPath } from "../../syntax/nodes.js";

export const socketIoRegistration: RegistrationCode = {
  alwaysCallsBack({ expression, arguments: [event] }) {
    const isListening = writtenPath(expression).at(-1) === "on" && event !== undefined;
    return isListening && ts.isStringLiteralLikeNode(event) && event.text === "connection";
  },
  reaches(snapshot, use, registration) {
    const [sent, heard] = [use, registration].map((site) => namespacesOf(snapshot, site)) as [string[], string[]];
    const isKnown = (namespaces: string[]): boolean => namespaces.length > 0 && !namespaces.includes(unknownNamespace);
    if (isKnown(sent) && isKnown(heard)) return sent.every((each) => heard.includes(each));
    return (
      [...sent, ...heard].every((each) => each === "/" || each === unknownNamespace) && !opensNamespaces(snapshot).get()
    );
  },
};

const unknownNamespace = "?";

/** Whether any code seems to make a namespace. If none does, a socket of unknown origin is in the main one. */
const opensNamespaces = oncePerSnapshot(
  ({ files }) =>
    new Query(files.store, () => files.holding("of").some((file) => /(?<!Array)\.of\(/.test(files.code(file)))),
);

function namespacesOf({ evaluation }: Snapshot, { steps, dialect }: Site): string[] {
  const call = steps.at(-1)?.call;
  const callee = call && unwrap(call.expression);
  if (!callee || !ts.isPropertyAccessExpression(callee)) return [];
  const ways = receiverKindsOf(evaluation, dialect).waysTo(callee.expression);
  return ways.map((way) => {
    // A socket belongs to the namespace that was opened last on the way to it, or else to that of its maker.
    const method = ({ parent }: Opaque): string | undefined => parent?.name;
    const calls = way.filter(({ call }) => call);
    const opening = calls.findLast((step) => method(step) === "of" || method(step) === "socket") ?? calls[0];
    if (!opening?.call) return unknownNamespace;
    const isServer = opening.root.kind === "package" && opening.root.specifier === "socket.io";
    const { node, scope } = opening.call;
    const argument = node.arguments?.[0] && evaluate(evaluation, node.arguments[0], scope);
    return isServer && method(opening) !== "of" ? "/" : namespaceIn(argument, method(opening) === "of");
  });
}

/** A server names a namespace, as in `io.of("admin")`. A client has it as the path of its address. */
function namespaceIn(value: Value | undefined, isName: boolean): string {
  if (!value || value.kind === "object") return "/";
  if (value.kind !== "constant" || typeof value.value !== "string") return unknownNamespace;
  const path = isName ? value.value : value.value.replace(/^(?:\w+:)?\/\/[^/?#]*|^[^/?#]+|[?#].*/g, "");
  return path.startsWith("/") ? path : `/${path}`;
}
