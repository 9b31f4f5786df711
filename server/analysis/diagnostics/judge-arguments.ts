import * as ts from "typescript/ast";
import type { ArgumentShapes } from "../../../shared/analysis.js";
import { asPassed } from "../flow/aliases.js";
import { tooComplex } from "../flow/evaluation.js";
import type { Scope, Terms } from "../flow/values/value.js";
import type { View } from "../index/name-index.js";
import type { Entry, Site } from "../index/records.js";
import { passesArguments } from "../index/records.js";
import { handedArguments, sentShapes } from "../signatures/call-arguments.js";
import type { Callable } from "../signatures/callable.js";
import { hasUndecidedParameter, judgeEntries, undecided, untypedArgument } from "../signatures/judge.js";
import { hasUnreadType } from "../signatures/plain-signatures.js";
import { gapInTypes, isHeldToTypes, judgeCases } from "../signatures/typed-map.js";
import { nameKeysOf } from "../sites/dialect.js";
import { afterName, referenceTerms } from "../sites/positions.js";
import { type Arriving, followReferences } from "../snapshot/dialect-code.js";
import type { JudgedCall } from "../snapshot/fault.js";
import { type ArgumentJudgement, judgedCall } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { MultiMap } from "../store/multimap.js";
import { contains, hasSyntaxError } from "../syntax/nodes.js";
import type { NameUse } from "./file-under-check.js";
import { judgeMessage } from "./judge-messages.js";
import {
  faultsAtWrapper,
  mayBeNarrowed,
  problemsOfCaller,
  problemsOfRelay,
  relaySites,
  withOptionalKeys,
  withoutRelayTwins,
} from "./judge-relays.js";
import { blockOf } from "./name-blocks.js";

export function judgeUse(snapshot: Snapshot, { site, view, names }: NameUse): ArgumentJudgement[] {
  if (site.partial || hasSyntaxError(site.call)) return [];
  // A message is all that its listener gets, so there are no arguments beside it.
  if (nameKeysOf(site))
    return site.guess
      ? []
      : snapshot.evaluation.withinBound(() => judgeMessage(snapshot, { site, view, names })).result;
  if (site.guess && !passesArguments(site))
    return site.args.items.length > afterName(site.rule) ? [{ gap: "how the arguments arrive is not known" }] : [];
  const code = snapshot.codeOf(site.dialect);
  const own = names.map(({ name, entries }) =>
    entries.length > 0 ? code.judgeName?.(snapshot, site, view, name, entries) : undefined,
  );
  const usual = (site.role === "call" ? names.filter((_, index) => !own[index]?.isWhole) : []).map(
    ({ name, entries }) => ({ name, entries: code.entriesReached?.(snapshot, site, entries) ?? entries }),
  );
  // Names that share their arguments may go with different values of them, so a fault is certain only for a lone name.
  const judged = own.flatMap((each) =>
    !each ? [] : names.length === 1 ? [each] : each.isWhole ? [{ gap: "the name is one of several" }] : [],
  );
  return [...judged, ...judgeArguments(snapshot, { site, view, names: usual })];
}

function judgeArguments(snapshot: Snapshot, { site, view, names }: NameUse): ArgumentJudgement[] {
  // Names that share their arguments may go with different values of them, so one that takes them is enough.
  const byArguments = new MultiMap<Terms, Entry>();
  // A handler that a list of allowed names keeps out never runs, so no argument is wrong for it.
  const isLetIn = (entry: Entry): boolean =>
    entry.site.steps.length === 1 || !blockOf(snapshot, entry.site, entry.name);
  for (const { name, entries } of names)
    for (const entry of withoutRelayTwins(snapshot, entries).filter(isLetIn)) byArguments.add(name.args, entry);
  const judge = passesArguments(site) ? judgeWritten : judgeReferences;
  return [...byArguments.keys()].map((args) => {
    const { result, isComplete } = snapshot.evaluation.withinBound(() =>
      judge(snapshot, site, view, args, byArguments.get(args)),
    );
    return isComplete ? result : { ...result, gap: tooComplex };
  });
}

/** A registration may bind references, which have to suit its own handler. */
export function judgeBoundReferences(snapshot: Snapshot, entry: Entry, view: View): ArgumentJudgement[] {
  const { site, name } = entry;
  if (site.rule.references === undefined || hasSyntaxError(site.call)) return [];
  const bindsAny = referenceTerms(snapshot.evaluation, site.rule, name.args).items.length > 0;
  return bindsAny ? [judgeReferences(snapshot, site, view, name.args, [entry])] : [];
}

function judgeWritten(
  snapshot: Snapshot,
  site: Site,
  view: View,
  args: Terms,
  entries: readonly Entry[],
): ArgumentJudgement {
  const terms = handedArguments(snapshot, site, args);
  const inRelay = site.isRelayed ? relaySites(snapshot, site) : [];
  const written = inRelay.reduce(
    (own, relay) => withOptionalKeys(own, relay.shapes),
    sentShapes(snapshot, site, terms),
  );
  const addsCallback = site.rule.callback === "added" && !written.open;
  const sent = addsCallback ? { ...written, known: [...written.known, { kind: "function" } as const] } : written;
  const shapes = arriving(snapshot, site, entries, sent);
  const whole = judgeEntries(snapshot, view, entries, shapes, mayBeNarrowed(site));
  const own = whole && { ...whole, problems: problemsOfRelay(snapshot, site, view, whole) };
  const verdict = own && site.isRelayed ? { ...own, problems: problemsOfCaller(snapshot, inRelay, view, own) } : own;
  const isClean = verdict?.problems.length === 0;
  // A relay's own arguments are judged at the relay, and a test in a wrapper may rule a case out.
  const hasCases = isClean && isHeldToTypes(site) && !site.isRelayed && !mayBeNarrowed(site);
  const inCase = hasCases ? judgeCases(snapshot, view, entries, shapes) : undefined;
  const call =
    (isClean && faultOfBranch(snapshot, site, view, terms, entries)) ||
    (inCase && { ...judgedCall(site, terms, inCase), isUnsure: true }) ||
    (verdict && judgedCall(site, terms, verdict));
  const faults = isClean && site.isRelayed ? faultsAtWrapper(snapshot, site) : [];
  if (faults.length > 0) return { faults };
  if (verdict && isErased(verdict.callable)) return { call, gap: "the handler's parameters are not known" };
  if (shapes.gap !== undefined) return { call, gap: shapes.gap };
  // What comes from the callers of a relay is checked at those callers.
  const isLeftToCallers =
    (site.relay !== undefined && snapshot.names.isCalled(site.relay)) || site.steps[0]?.via === "bind";
  if (isLeftToCallers) return { call };
  if (shapes.open && (args.rest || !site.rule.callback)) return { call, gap: "a spread has an unknown length" };
  const untyped = shapes.known.findIndex(({ kind }, index) => kind === "any" && isTyped(verdict?.callable, index));
  if (untyped >= 0) return { call, gap: untypedArgument(untyped) };
  const unread = shapes.known.findIndex((_, index) => isUnreadAt(verdict?.callable, index));
  if (unread >= 0) return { call, gap: `the handler's type for argument ${unread + 1} cannot be resolved` };
  if (verdict && hasUndecidedParameter(verdict.callable, shapes.known.length, view)) return { call, gap: undecided };
  return { call, gap: verdict && isHeldToTypes(site) ? gapInTypes(verdict.callable, view, shapes) : undefined };
}

function arriving(snapshot: Snapshot, site: Site, entries: readonly Entry[], sent: ArgumentShapes): Arriving {
  return snapshot.codeOf(site.dialect).argumentsInTransit?.(snapshot, site, entries, sent) ?? sent;
}

/** Both branches of `ready ? value : other` are meant to be sent, so each has to fit on its own. */
function faultOfBranch(
  snapshot: Snapshot,
  site: Site,
  view: View,
  terms: Terms,
  entries: readonly Entry[],
): JudgedCall | undefined {
  const choices = terms.items.flatMap((term, index) => {
    const { node, scope } = asPassed(term) as { node?: ts.Node; scope: Scope };
    return node && ts.isConditionalExpression(node) && contains(site.call, node) ? [{ node, scope, index }] : [];
  });
  const [choice, other] = choices;
  if (!choice || other || site.names.length > 1 || site.rule.callback === "added") return undefined;
  for (const node of [choice.node.whenTrue, choice.node.whenFalse]) {
    // An empty branch stands for "nothing to send", which its test may well rule out.
    if (/^(?:null|undefined)$/.test(node.getText())) continue;
    const branch: Terms = { ...terms, items: terms.items.with(choice.index, { node, scope: choice.scope }) };
    const shapes = arriving(snapshot, site, entries, sentShapes(snapshot, site, branch));
    const verdict = judgeEntries(snapshot, view, entries, shapes, mayBeNarrowed(site));
    if (verdict?.problems.length) return { ...judgedCall(site, branch, verdict), isUnsure: true };
  }
  return undefined;
}

function judgeReferences(
  snapshot: Snapshot,
  site: Site,
  view: View,
  args: Terms,
  entries: readonly Entry[],
): ArgumentJudgement {
  const references = referencesInUse(snapshot, site, args, entries);
  if (!references) return { gap: "the bound references are not known" };
  const followed = followReferences(snapshot, site, view, references);
  if (followed.faults.length > 0) return { faults: followed.faults };
  const verdict = judgeEntries(snapshot, view, entries, followed);
  const call = verdict && {
    ...judgedCall(site, { items: followed.givers, rest: undefined }, verdict),
    isIndirect: true,
  };
  const isKnown = !followed.open && verdict?.callable.kind !== "unknown";
  if (!isKnown) return { call, gap: "what a reference gives is not known" };
  return {
    call,
    gap: verdict && hasUndecidedParameter(verdict.callable, followed.known.length, view) ? undecided : undefined,
  };
}

/** The references that a call uses: its own, or else those bound to the entry. Nothing where that is not certain. */
function referencesInUse(
  { evaluation }: Snapshot,
  site: Site,
  args: Terms,
  entries: readonly Entry[],
): Terms | undefined {
  const given = referenceTerms(evaluation, site.rule, args);
  if (site.role !== "call" || given.items.length > 0 || given.rest) return given;
  const [entry, rival] = entries;
  return entry && !rival ? referenceTerms(evaluation, entry.site.rule, entry.name.args) : undefined;
}

/** Whether nothing is known of the parameters, as where a wrapper has turned them into `...args: any[]`. */
function isErased(callable: Callable): boolean {
  if (callable.kind !== "plain") return callable.kind === "unknown";
  return callable.overloads.some(({ parameters: [first] }) => first?.rest && first.shape.kind === "any");
}

function isTyped(callable: Callable | undefined, index: number): boolean {
  if (callable?.kind !== "plain") return true;
  return callable.overloads.some(
    ({ parameters }) => parameters[index]?.guard ?? (parameters[index] ?? parameters.at(-1))?.typed,
  );
}

function isUnreadAt(callable: Callable | undefined, index: number): boolean {
  const parameter = callable?.kind === "plain" ? callable.overloads[0]?.parameters[index] : undefined;
  return parameter !== undefined && hasUnreadType(parameter);
}
