// Payloads that never get to the code which is meant to take them.

import { anyShape } from "../../../../shared/analysis.js";
import { undefinedShape } from "../../checker/unions.js";
import { asPassed } from "../../flow/aliases.js";
import { usesOf } from "../../flow/uses.js";
import { isNullish, undefinedValue } from "../../flow/values/value.js";
import type { Entry, Name, Site } from "../../index/records.js";
import { closingParenthesis, handedArguments, placeOfArgument } from "../../signatures/call-arguments.js";
import { objectionTo } from "../../signatures/objections.js";
import { decorationsOf } from "../../sites/decorations.js";
import { type DialectFault, refusal } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { conditionsOver } from "../../syntax/conditions.js";
import { parametersOf, placeOf } from "../../syntax/nodes.js";

/** A `ClientProxy` refuses `undefined` and `null` before it sends anything. */
export function nilPayload(snapshot: Snapshot, site: Site, name: Name): DialectFault | undefined {
  const { items, rest } = handedArguments(snapshot, site, name.args);
  const [payload] = items;
  // A wrapper may test the payload first, and a test may have mocked the client.
  const mayNotArrive = site.steps.slice(1).some(({ call }) => conditionsOver(call).length > 0);
  if ((!payload && rest) || mayNotArrive || snapshot.files.isTest(site.place.file)) return undefined;
  const passed = payload ? asPassed(payload) : { value: undefinedValue };
  const written = passed.node ? passed.node.getText() : isNullish(passed.value) ? "undefined" : "";
  if (written !== "undefined" && written !== "null") return undefined;
  const place = placeOfArgument(site, payload);
  // What a wrapper sends whoever calls it is reported in the wrapper.
  if (site.isRelayed && !place && (!payload || passed.node)) return undefined;
  const outcome = site.rule.waits ? "send fails" : "the event is lost";
  return {
    code: "argument-type",
    proof: refusal(site.rule.waits ? "platform" : undefined),
    place: place ?? closingParenthesis(site),
    message: `${name.text}: Nest refuses ${written} as a payload, so ${outcome}; pass {} instead`,
  };
}

/** Once any parameter has a decorator, the plain ones get `undefined`: in `(data, @Ctx() context)`, `data` is lost. */
export function unpickedPayload(
  snapshot: Snapshot,
  site: Site,
  name: Name,
  [entry, rival]: readonly Entry[],
): DialectFault | undefined {
  const { evaluation, callables } = snapshot;
  const handler = entry?.name.handler?.value;
  const [pick] = entry?.site.rule.decorator?.picks ?? [];
  if (!entry || rival || !pick || handler?.kind !== "function" || site.isRelayed) return undefined;
  const parameters = parametersOf(handler.node);
  const decorations = parameters.map((each) => decorationsOf(evaluation, each));
  const injects = ({ name }: { name: string }): boolean => name === "Ctx" || name === "ConnectedSocket";
  if (decorations.flat().length === 0 || !decorations.flat().every(injects)) return undefined;
  const position = decorations.findIndex((each) => each.length === 0);
  const plain = parameters[position];
  const [payload] = handedArguments(snapshot, site, name.args).items;
  if (!plain || !payload || usesOf(evaluation, plain, handler.scope).length === 0) return undefined;
  const args = parameters.map((each) => (each === plain ? undefinedShape : anyShape));
  const callable = callables.of(entry);
  const isDirect = callable.kind === "plain" && !callable.mayGetOtherValues;
  const objection = isDirect ? objectionTo(evaluation, handler, args, position, { isUnwrapped: true }) : undefined;
  const thrown = objection?.throws ? objection : undefined;
  const cause = `the payload is lost, since ${plain.name.getText()} has no @${pick}() and another parameter has a decorator`;
  return {
    code: "argument-count",
    proof: refusal(thrown && "handler"),
    place: placeOfArgument(site, payload) ?? name.place,
    message: `${name.text}: ${cause}${thrown ? `; ${thrown.sentence}, and throws` : ""}`,
    related: [
      { place: placeOf(plain), message: "this gets undefined" },
      ...(thrown ? [{ place: placeOf(thrown.at), message: "this throws" }] : []),
    ],
  };
}
