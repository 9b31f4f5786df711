import type { Evaluation } from "../../flow/evaluation.js";
import type { Use } from "../../flow/use.js";
import { isOutOfSight, usesOfWhole } from "../../flow/use.js";
import { usesOfArgument } from "../../flow/uses.js";
import { valueOfTerm } from "../../flow/values/expressions.js";
import { alternatives } from "../../flow/values/value.js";
import type { Entry, Site } from "../../index/records.js";
import { straysOf } from "../../sites/text-net.js";
import type { DialectFault } from "../../snapshot/fault.js";
import { refusal, registeredHere } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";

/** The members of an event that answer a `sendSync`. `reply` is not one: it sends a message of its own. */
const replyingMembers = new Set(["returnValue", "sendReply", "_replyChannel"]);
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
      proof: refusal("platform"),
      place,
      message: `no listener of ${JSON.stringify(text)} sets event.returnValue, so sendSync blocks the page`,
      related: listeners.flatMap(registeredHere),
    };
  });
}

function mayReply(evaluation: Evaluation, { name, site }: Entry): boolean {
  if (!name.handler || !site.rule.injected) return true;
  const answers = (use: Use): boolean =>
    use.kind === "read" || use.kind === "changed"
      ? use.key === undefined || replyingMembers.has(use.key)
      : isOutOfSight(use);
  return alternatives(valueOfTerm(evaluation, name.handler)).some(
    (listener) => listener.kind !== "function" || usesOfWhole(usesOfArgument(evaluation, listener, 0)).some(answers),
  );
}
