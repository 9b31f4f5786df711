// An acknowledgement comes only if a listener calls the function that it gets last, or if a gateway's method returns a value.

import * as ts from "typescript/ast";
import { usesOfWhole } from "../../flow/use.js";
import { usesOfArgument } from "../../flow/uses.js";
import type { View } from "../../index/name-index.js";
import { opennessOf } from "../../index/openness.js";
import type { Entry, Name, Site } from "../../index/records.js";
import { handedArguments } from "../../signatures/call-arguments.js";
import { decorationsOf } from "../../sites/decorations.js";
import { straysOf } from "../../sites/text-net.js";
import { type DialectFault, refusal, registeredHere } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { withWrapping } from "../../syntax/nodes.js";
import { returnedBy } from "../../syntax/returns.js";
import { mayAnswerAnyEvent } from "./catch-alls.js";

/** Whether `emitWithAck` with `count` arguments waits for an answer that none of its listeners can give. */
export function waitsInVain(snapshot: Snapshot, site: Site, entries: readonly Entry[], count: number): boolean {
  return (
    site.rule.callback === "added" &&
    entries.every((entry) => neverAnswers(snapshot, entry, count)) &&
    !mayAnswerAnyEvent(snapshot, site.table)
  );
}

function neverAnswers({ callables, evaluation }: Snapshot, entry: Entry, position: number): boolean {
  const callable = callables.of(entry);
  const listener = callable.kind === "plain" && callable.wrappers.length === 0 ? callable.implementation : undefined;
  if (callable.kind !== "plain" || !listener?.node.body || listener.bound?.length) return false;
  const { node } = listener;
  // A stub that only throws says itself that it is not finished.
  const [first] = node.body && ts.isBlock(node.body) ? node.body.statements : [];
  if (first && ts.isThrowStatement(first)) return false;
  if (entry.site.rule.decorator) {
    const names = [...node.parameters].flatMap((each) => decorationsOf(evaluation, each).map(({ name }) => name));
    const takesFunction =
      names.length === 0
        ? node.parameters.length > 2
        : names.some((name) => !/^(?:MessageBody|ConnectedSocket)$/.test(name));
    return !takesFunction && !callable.mayGetOtherValues && returnedBy(node).length === 0;
  }
  // A listener that expects the function in another place has a fault in its arguments, which is reported as such.
  const parameters = callable.overloads.flatMap((overload) => overload.parameters);
  const expectsFunction = parameters.some(
    ({ rest, shape }, index) =>
      rest ||
      (index !== position && shape.kind === "function") ||
      usesOfWhole(usesOfArgument(evaluation, listener, index)).some(({ kind }) => kind === "called"),
  );
  return !expectsFunction && usesOfArgument(evaluation, listener, position).length === 0;
}

export function unansweredFaults(
  snapshot: Snapshot,
  site: Site,
  view: View,
  name: Name,
  entries: readonly Entry[],
): DialectFault[] {
  const { items, rest } = handedArguments(snapshot, site, name.args);
  if (site.isRelayed || rest || !waitsInVain(snapshot, site, entries, items.length)) return [];
  const isClosed =
    site.table === "server" &&
    !opennessOf(snapshot, view, name.text, site) &&
    !straysOf(snapshot, name.text).some(({ kind }) => kind === "receiver");
  const isDropped = site.call === withWrapping(site.call) && ts.isExpressionStatement(site.call.parent);
  const cause = entries[0]?.site.rule.decorator
    ? "its handler returns nothing"
    : "its listener never calls an acknowledgement, and what it returns is no answer";
  return [
    {
      code: "argument-count",
      proof: refusal(isDropped ? undefined : "platform", { isClosed }),
      place: name.place,
      message: `${name.text}: emitWithAck waits in vain; ${cause}`,
      related: registeredHere(entries[0]),
    },
  ];
}
