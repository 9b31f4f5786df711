import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { usesOfArgument } from "../../flow/uses.js";
import { evaluate, valueOfTerm } from "../../flow/values/expressions.js";
import type { Value } from "../../flow/values/value.js";
import { isNullish, type Term, topScope } from "../../flow/values/value.js";
import type { DialectCode } from "../../snapshot/dialect-code.js";
import { isUnconditional } from "../../syntax/control-flow.js";
import { unwrap } from "../../syntax/nodes.js";
import { ownIdRule } from "./dialect.js";
import { browserExtensionRegistration } from "./registration.js";
import { checkReply } from "./replies.js";
import { mayHear } from "./sides.js";

export const browserExtensionCode: DialectCode = {
  registration: browserExtensionRegistration,
  /** With another extension's id before it, a message leaves the application. After it come options or a callback. */
  disowns(evaluation, { dialect, rule, steps }) {
    if (dialect.name !== "browser-extension" || rule.role !== "call" || rule.declared) return false;
    if (rule.name !== undefined && rule !== ownIdRule) return false;
    const [first, second] = [...(steps.at(-1)?.call.arguments ?? [])].map((node) =>
      evaluate(evaluation, node, topScope),
    );
    const isToItself = first !== undefined && second !== undefined && second.kind !== "function" && isOwnId(first);
    if (isToItself || rule === ownIdRule) return isToItself !== (rule === ownIdRule);
    if (!first || !second || first.kind === "object" || second.kind === "function") return false;
    return (
      first.kind === "constant" ||
      second.kind === "object" ||
      (second.kind === "constant" && second.value !== undefined)
    );
  },
  mayHear,
  checkFile(snapshot, file) {
    const sites = snapshot.names
      .sitesIn(file)
      .filter(({ dialect }) => snapshot.codeOf(dialect) === browserExtensionCode);
    return { faults: sites.flatMap((site) => checkReply(snapshot, site)), calls: [] };
  },
  whyOpen(snapshot, view, _name, call) {
    const listeners = new Set(snapshot.names.entries(view).map(({ site }) => site));
    const answersAll = [...listeners]
      .filter(({ place }) => !call || mayHear(snapshot.files, place.file, call))
      .some(({ args }) => alwaysAnswers(snapshot.evaluation, args.items[0]));
    return answersAll ? { reason: "a listener answers every message", quiet: false } : undefined;
  },
};

/** Whether a listener gives `sendResponse` something that it works out, whatever the name is. Any message may ask for that. */
function alwaysAnswers(evaluation: Evaluation, term: Term | undefined): boolean {
  const listener = term && valueOfTerm(evaluation, term);
  if (listener?.kind !== "function") return false;
  return usesOfArgument(evaluation, listener, 2).some((use) => {
    const answer = use.kind === "called" ? use.call.arguments?.[0] : undefined;
    return answer !== undefined && ts.isCallExpression(unwrap(answer)) && isUnconditional(use.node, listener.node);
  });
}

/** `chrome.runtime.id`, or nothing in its place. */
function isOwnId(value: Value): boolean {
  return value.kind === "opaque" ? value.name === "id" && value.parent?.name === "runtime" : isNullish(value);
}
