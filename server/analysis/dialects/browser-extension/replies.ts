// The browser closes a message's channel when the listeners have returned, unless one of them returned `true` or a
// promise. A `sendResponse` after that is lost, and the sender gets `undefined`.

import * as ts from "typescript/ast";
import { isSkipped } from "../../flow/conditions.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { allUses, hopsTo, isOutOfSight, onlyShows, type Use } from "../../flow/use.js";
import { usesOf, usesOfArgument } from "../../flow/uses.js";
import { evaluate, valueOfTerm } from "../../flow/values/expressions.js";
import type { FunctionValue, Value } from "../../flow/values/value.js";
import { topScope } from "../../flow/values/value.js";
import type { Name, Site } from "../../index/records.js";
import { deliveryTo, sentMessage } from "../../signatures/messages.js";
import { afterName } from "../../sites/positions.js";
import { straysOf } from "../../sites/text-net.js";
import { type DialectFault, refusal } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { commonAncestor, isUnconditional, walk } from "../../syntax/control-flow.js";
import { enclosingFunction, hasModifier, placeOf, withWrapping, writtenPath } from "../../syntax/nodes.js";
import { returnedBy } from "../../syntax/returns.js";
import { mayHear } from "./sides.js";

/** The functions that never call back before they have returned. The extension APIs are all such. */
const deferringCallee = /^(?:chrome|browser)\.|(?:^|\.)(?:then|catch|finally|setTimeout|requestAnimationFrame)$/;
const responderPosition = 2;

/** Reports a message whose sender reads the reply, where every reply comes after the channel has closed. */
export function checkReply(snapshot: Snapshot, site: Site): DialectFault[] {
  const { names, files, evaluation } = snapshot;
  const [name, other] = site.names;
  const view = site.role === "call" && !site.partial && !site.isRelayed ? names.viewOf(site) : undefined;
  if (!view || name?.certainty !== "certain" || other || !readsReply(evaluation, site, name)) return [];
  const isInReach = ({ place }: Pick<Site, "place">): boolean => mayHear(files, place.file, site);
  const sent = sentMessage(snapshot, site, name);
  if (!sent || names.openings(view, name.text).some(isInReach)) return [];
  const replies: Use[] = [];
  // Any listener keeps the channel open for all, whether or not it knows the name.
  for (const registration of new Set(
    names
      .entries(view)
      .map((entry) => entry.site)
      .filter(isInReach),
  )) {
    const listener = deliveryTo(snapshot, registration, name.text, sent.shape)?.listener;
    if (!listener || mayKeepOpen(evaluation, listener)) return [];
    replies.push(...repliesOf(evaluation, listener));
  }
  const [first] = replies;
  if (!first || !replies.every(isLate)) return [];
  if (straysOf(snapshot, name.text).some(({ kind }) => kind === "receiver")) return [];
  const message = `the listener of ${JSON.stringify(name.text)} replies after it has returned, and does not return true, so the reply is lost`;
  const related = [{ place: placeOf(first.node), message: "this reply comes too late" }];
  return [{ code: "missing-reply", proof: refusal("platform"), place: name.place, message, related }];
}

/** Whether a sender has a callback that takes the reply, or does something with what it awaits. */
function readsReply(evaluation: Evaluation, { call, rule }: Site, { args }: Name): boolean {
  const takesReply = (value: Value): boolean =>
    value.kind === "function" && usesOfArgument(evaluation, value, 0).some((use) => !onlyShows(use));
  if (args.items.slice(afterName(rule)).some((term) => takesReply(valueOfTerm(evaluation, term)))) return true;
  const { parent } = call;
  if (ts.isAwaitExpression(parent)) return usesOf(evaluation, call, topScope).some((use) => !onlyShows(use));
  const isThen = ts.isPropertyAccessExpression(parent) && parent.name.text === "then";
  const callback = isThen && ts.isCallExpression(parent.parent) ? parent.parent.arguments[0] : undefined;
  return callback !== undefined && takesReply(evaluate(evaluation, callback, topScope));
}

function mayKeepOpen(evaluation: Evaluation, { node, scope }: FunctionValue): boolean {
  const isNothing = (returned: ts.Node): boolean => /^(?:false|null|undefined)$/.test(returned.getText());
  return (
    hasModifier(node, ts.SyntaxKind.AsyncKeyword) ||
    returnedBy(node).some((returned) => !isNothing(returned) && !isSkipped(evaluation, returned, scope))
  );
}

/** The places where `sendResponse` is called for this message, or gets out of sight. */
function repliesOf(evaluation: Evaluation, listener: FunctionValue): Use[] {
  const runs = ({ node, scope }: Use): boolean => !isSkipped(evaluation, node, scope);
  return allUses(usesOfArgument(evaluation, listener, responderPosition), runs).filter(
    (use) => (use.kind === "called" || isOutOfSight(use)) && runs(use),
  );
}

function isLate(reply: Use): boolean {
  return hopsTo(reply).some(({ node, fn }) => {
    for (let inner: ts.Node | undefined = node; inner && inner !== fn; inner = enclosingFunction(inner))
      if (isDeferred(inner) || followsAwait(inner)) return true;
    return false;
  });
}

function isDeferred(callback: ts.Node): boolean {
  const argument = withWrapping(callback);
  const { parent } = argument;
  if (!ts.isCallExpression(parent) || parent.expression === argument) return false;
  return deferringCallee.test(writtenPath(parent.expression).join("."));
}

/** In `respond(await load())`, the `await` comes first although it is written later. */
function followsAwait(node: ts.Node): boolean {
  const fn = enclosingFunction(node);
  if (!fn?.body || !hasModifier(fn, ts.SyntaxKind.AsyncKeyword)) return false;
  const { end } = ts.isCallExpression(node.parent) && node.parent.expression === node ? node.parent : node;
  const runsFirst = (awaited: ts.Node): boolean => {
    // What a `catch` handles is the failure of the awaited work.
    const shared = commonAncestor(awaited, node);
    return isUnconditional(awaited, ts.isTryStatement(shared) ? shared.tryBlock : shared);
  };
  let isFound = false;
  walk(fn.body, (each) => {
    isFound ||= ts.isAwaitExpression(each) && each.end <= end && runsFirst(each);
    return !isFound && !ts.isFunctionLikeDeclaration(each);
  });
  return isFound;
}
