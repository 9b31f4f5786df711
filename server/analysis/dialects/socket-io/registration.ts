// All namespaces share one table of names, but an event stays in its own. So a new listener has to stand on a socket of
// the namespace that the event is sent in.

import * as ts from "typescript/ast";
import { evaluate } from "../../evaluator/expressions.js";
import { topScope } from "../../evaluator/value.js";
import { type Marks, ReceiverKinds } from "../../index/provenance/marks.js";
import { Tracer } from "../../index/provenance/tracer.js";
import type { Site } from "../../index/records.js";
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
/** Tells a namespace from the place that a plain tracer leaves in a mark. */
const label = "namespace ";

/** Whether any code seems to make a namespace. If none does, a socket of unknown origin is in the main one. */
const opensNamespaces = oncePerSnapshot(
  ({ files }) =>
    new Query(files.store, () => files.holding("of").some((file) => /(?<!Array)\.of\(/.test(files.code(file)))),
);

function namespacesOf({ evaluation }: Snapshot, { steps, dialect }: Site): string[] {
  const call = steps.at(-1)?.call;
  const callee = call && unwrap(call.expression);
  if (!callee || !ts.isPropertyAccessExpression(callee)) return [];
  const tracer = new NamespaceTracer(evaluation, new NamespaceKinds(dialect), "ignored");
  const namespaces = tracer
    .of(callee.expression)
    .flatMap((mark) => (mark.is === "kind" ? (mark.madeAt?.slice(label.length) ?? unknownNamespace) : []));
  return tracer.isCutShort ? [] : namespaces;
}

/** A connection belongs to the namespace that it is announced on. */
class NamespaceKinds extends ReceiverKinds {
  override ofCallback(owner: Marks, method: string, text: string | undefined): Marks {
    return owner.flatMap((mark) => super.ofCallback([mark], method, text).map((passed) => ({ ...mark, ...passed })));
  }
}

/** Marks each socket with its namespace, in place of the call that made it. */
class NamespaceTracer extends Tracer {
  override of(node: ts.Node): Marks {
    const marks = super.of(node);
    if (!ts.isCallOrNewExpression(node)) return marks;
    const method = ts.isPropertyAccessExpression(node.expression) ? node.expression.name.text : "";
    return marks.map((mark) => {
      if (mark.is !== "kind") return mark;
      const opensOne =
        method === "of" || (method === "socket" && mark.kind === "clientSocket" && node.arguments?.length);
      if (mark.madeAt?.startsWith(label) && !opensOne) return mark;
      return {
        ...mark,
        madeAt: label + (mark.kind === "server" ? "/" : this.#namespaceIn(node.arguments?.[0], method === "of")),
      };
    });
  }

  /** A server names a namespace, as in `io.of("admin")`. A client has it as the path of its address. */
  #namespaceIn(argument: ts.Node | undefined, isName: boolean): string {
    const value = argument && evaluate(this.evaluation, argument, topScope);
    if (!value || value.kind === "object") return "/";
    if (value.kind !== "constant" || typeof value.value !== "string") return unknownNamespace;
    const path = isName ? value.value : value.value.replace(/^(?:\w+:)?\/\/[^/?#]*|^[^/?#]+|[?#].*/g, "");
    return path.startsWith("/") ? path : `/${path}`;
  }
}
