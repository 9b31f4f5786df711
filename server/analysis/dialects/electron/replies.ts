import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate, valueOfTerm } from "../../flow/values/expressions.js";
import type { Scope, Value } from "../../flow/values/value.js";
import { alternatives } from "../../flow/values/value.js";
import type { Entry, Site } from "../../index/records.js";
import { straysOf } from "../../sites/text-net.js";
import type { DialectFault } from "../../snapshot/fault.js";
import { registeredHere } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { referencesTo } from "../../syntax/lexical.js";
import {
  contains,
  hasModifier,
  hasSyntaxError,
  namesIn,
  parametersOf,
  withWrapping,
  writtenPath,
} from "../../syntax/nodes.js";

/** The members of an event that answer a `sendSync`. `reply` is not one: it sends a message of its own. */
const replyingMembers = new Set(["returnValue", "sendReply", "_replyChannel"]);
/** How many functions deep an event is followed. */
const maximumDepth = 4;

/** Reports a `sendSync` whose listeners are all known, and all leave `event.returnValue` alone. */
export function checkReply(snapshot: Snapshot, site: Site): DialectFault[] {
  const { names, evaluation } = snapshot;
  const view = site.rule.waits ? names.viewOf(site) : undefined;
  if (!view) return [];
  const isHeard = (hears: readonly string[] | undefined): boolean => hears?.includes(site.method) ?? true;
  return site.names.flatMap(({ text, place, certainty }) => {
    if (certainty !== "certain" || names.openings(view, text).some(({ hears }) => isHeard(hears))) return [];
    const listeners = names.entriesNamed(view, text).filter((entry) => isHeard(entry.site.rule.hears));
    if (listeners.length === 0 || listeners.some((entry) => mayReply(evaluation, entry))) return [];
    if (straysOf(snapshot, text).some(({ kind }) => kind === "receiver")) return [];
    return {
      code: "missing-reply",
      place,
      message: `no listener of ${JSON.stringify(text)} sets event.returnValue, so sendSync blocks the page`,
      related: listeners.flatMap(registeredHere),
    };
  });
}

function mayReply(evaluation: Evaluation, { name, site }: Entry): boolean {
  if (!name.handler || !site.rule.injected) return true;
  return mayReplyThrough(evaluation, valueOfTerm(evaluation, name.handler), 0, 0);
}

/** Whether a function may answer the event that it gets as the argument at `position`. */
function mayReplyThrough(evaluation: Evaluation, callee: Value, position: number, depth: number): boolean {
  return alternatives(callee).some((fn) => {
    if (fn.kind !== "function" || fn.overridable || depth > maximumDepth) return true;
    const { node, scope, bound = [] } = fn;
    if (!node.body || hasSyntaxError(node) || hasModifier(node, ts.SyntaxKind.Decorator)) return true;
    const spells = (word: string): boolean => namesIn(node.getSourceFile(), word).some((use) => contains(node, use));
    if (["arguments", ...replyingMembers].some(spells)) return true;
    const parameters = parametersOf(node).slice(0, bound.length + position + 1);
    if (parameters.some(({ dotDotDotToken }) => dotDotDotToken)) return true;
    const event = parameters[bound.length + position];
    return event !== undefined && referencesTo(event).some((use) => mayReplyAt(evaluation, use, scope, depth));
  });
}

function mayReplyAt(evaluation: Evaluation, use: ts.Node, scope: Scope, depth: number): boolean {
  const event = withWrapping(use);
  const { parent } = event;
  if (ts.isPropertyAccessExpression(parent)) return false;
  if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name)) return false;
  if (!ts.isCallExpression(parent) || parent.arguments.some(ts.isSpreadElement)) return true;
  if (writtenPath(parent.expression)[0] === "console") return false;
  const position = [...parent.arguments].indexOf(event as ts.Expression);
  return (
    position < 0 || mayReplyThrough(evaluation, evaluate(evaluation, parent.expression, scope), position, depth + 1)
  );
}
