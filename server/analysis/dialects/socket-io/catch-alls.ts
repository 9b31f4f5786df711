// The functions that see every event of a socket: its middleware, and its listeners for any name.

import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { addingMethods, removingMethods, rewritingMethods } from "../../flow/library/containers.js";
import { completeValueOf } from "../../flow/sources.js";
import { allUses, isOriginal, isOutOfSight, onlyShows, type Use } from "../../flow/use.js";
import { usesOfArgument } from "../../flow/uses.js";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope, type Value } from "../../flow/values/value.js";
import { receiverKindsOf } from "../../sites/receiver-kinds.js";
import { oncePerSnapshot, type Snapshot } from "../../snapshot/snapshot.js";
import { Queries } from "../../store/query.js";
import { namesIn } from "../../syntax/nodes.js";
import { socketIo } from "./dialect.js";

export function mayRewritePackets(snapshot: Snapshot, side: string): boolean {
  if (side !== "server") return false;
  // With these methods, a program's own adapter decides what the gateways of NestJS get.
  const hasOwnAdapter = ["bindMessageHandlers", "mapPayload"].some((word) => snapshot.files.holding(word).length > 0);
  return hasOwnAdapter || rewritesPackets(snapshot).get("serverSocket");
}

export function mayAnswerAnyEvent(snapshot: Snapshot, side: string): boolean {
  // Before `onAny` existed, programs replaced `socket.onevent` to the same end.
  const replacesDelivery = snapshot.files
    .holding("onevent")
    .some((file) => !snapshot.files.isSilent(file) && /\.onevent\s*=(?!=)/.test(snapshot.files.code(file)));
  return replacesDelivery || mayRewritePackets(snapshot, side) || answersAnyEvent(snapshot).get(`${side}Socket`);
}

/** `socket.use((packet, next) => …)` gets the name and the arguments as one list, which it may change. */
const rewritesPackets = oncePerSnapshot(
  (snapshot) =>
    new Queries(snapshot.files.store, (kind: string) =>
      functionsGivenTo(snapshot, kind, "use").some(
        (middleware) =>
          middleware.kind !== "function" ||
          allUses(usesOfArgument(snapshot.evaluation, middleware, 0), (use) => !onlyShows(use)).some(mayChangePacket),
      ),
    ),
);

function mayChangePacket(use: Use): boolean {
  // The first item is the name, which is a string.
  if (!isOriginal(use) || use.path[0] === "0") return false;
  if (use.kind !== "called") return use.kind === "changed" || isOutOfSight(use);
  return [addingMethods, removingMethods, rewritingMethods].some((methods) => methods.has(use.path.at(-1) ?? ""));
}

/** `socket.onAny((name, ...args) => …)` gets the acknowledgement too. */
const answersAnyEvent = oncePerSnapshot(
  (snapshot) =>
    new Queries(snapshot.files.store, (kind: string) =>
      ["onAny", "prependAny"]
        .flatMap((method) => functionsGivenTo(snapshot, kind, method))
        .some((listener) => mayAnswer(snapshot.evaluation, listener)),
    ),
);

function mayAnswer(evaluation: Evaluation, listener: Value): boolean {
  if (listener.kind !== "function") return true;
  return [...listener.node.parameters].some(
    ({ dotDotDotToken }, position) =>
      (position > 0 || dotDotDotToken) && !usesOfArgument(evaluation, listener, Math.max(position, 1)).every(onlyShows),
  );
}

/** What the program passes to one method of its sockets of one kind. */
function functionsGivenTo({ files, evaluation }: Snapshot, kind: string, method: string): Value[] {
  const kinds = receiverKindsOf(evaluation, socketIo);
  return files.holding(method).flatMap((file) => {
    const tree = files.isTest(file) || !files.code(file).includes(`.${method}(`) ? undefined : files.tree(file);
    return (tree ? namesIn(tree, method) : []).flatMap(({ parent: callee }) => {
      const call = callee.parent;
      if (!ts.isPropertyAccessExpression(callee) || !ts.isCallExpression(call) || call.expression !== callee) return [];
      const [given, other] = call.arguments;
      if (!given || other || !kinds.kindsAt(callee.expression).includes(kind)) return [];
      return [completeValueOf(evaluation, evaluate(evaluation, given, topScope))];
    });
  });
}
