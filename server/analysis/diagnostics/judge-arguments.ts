import * as ts from "typescript/ast";
import { type ArgumentShapes, anyShape, type Problem } from "../../../shared/analysis.js";
import { tooComplex } from "../evaluator/evaluation.js";
import { valueOfTerm } from "../evaluator/expressions.js";
import type { Terms } from "../evaluator/value.js";
import { needOf } from "../evaluator/value.js";
import type { View } from "../index/name-index.js";
import { referenceTerms } from "../index/positions.js";
import type { Entry, Site, Step } from "../index/records.js";
import { passesArguments } from "../index/records.js";
import { handedArguments, shapesOf } from "../signatures/call-arguments.js";
import type { Callable } from "../signatures/callable.js";
import type { EntryVerdict } from "../signatures/judge.js";
import { judgeEntries } from "../signatures/judge.js";
import { followReferences } from "../snapshot/dialect-code.js";
import type { DialectFault, JudgedCall } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { MultiMap } from "../store/multimap.js";
import { conditionsOver } from "../syntax/conditions.js";
import { fileOf, hasSyntaxError } from "../syntax/nodes.js";
import type { Use } from "./file-under-check.js";

/** What comes of comparing one list of arguments with the entries that it may reach. */
export interface ArgumentJudgement {
  readonly call?: JudgedCall | undefined;
  readonly faults?: readonly DialectFault[];
  /** Why the arguments, or some of them, could not be compared. */
  readonly gap?: string | undefined;
}

export function judgeUse(snapshot: Snapshot, { site, view, names }: Use): ArgumentJudgement[] {
  if (site.role !== "call" || site.partial || hasSyntaxError(site.call)) return [];
  // Names that share their arguments may go with different values of them, so one that takes them is enough.
  const byArguments = new MultiMap<Terms, Entry>();
  for (const { name, entries } of names)
    for (const entry of withoutRelayTwins(snapshot, entries)) byArguments.add(name.args, entry);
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
  const shapes = inRelay.reduce((own, relay) => withOptionalKeys(own, relay.shapes), shapesOf(snapshot, terms));
  const whole = judgeEntries(snapshot, view, entries, shapes, mayBeNarrowed(site));
  const verdict =
    whole && site.isRelayed ? { ...whole, problems: problemsOfCaller(snapshot, inRelay, view, whole) } : whole;
  const call = verdict && judgedCall(site, terms, verdict);
  if (verdict && isErased(verdict.callable)) return { call, gap: "the handler's parameters are not known" };
  // What comes from the callers of a relay is checked at those callers.
  const isLeftToCallers =
    (site.relay !== undefined && snapshot.names.isCalled(site.relay)) || site.steps[0]?.via === "bind";
  if (isLeftToCallers) return { call };
  if (shapes.open && (args.rest || !site.rule.callback)) return { call, gap: "a spread has an unknown length" };
  const hasUntyped = shapes.known.some(({ kind }, index) => kind === "any" && isTyped(verdict?.callable, index));
  if (hasUntyped) return { call, gap: "an argument's type is not known" };
  const hasUnread = shapes.known.some((_, index) => hasUnreadType(verdict?.callable, index));
  return { call, gap: hasUnread ? "a parameter's type is not known" : undefined };
}

/** A site inside a relay, with the shapes that its arguments have whoever calls that relay. */
interface RelaySite {
  readonly site: Site;
  readonly shapes: ArgumentShapes;
}

function relaySites(snapshot: Snapshot, { steps: [, inner], rule }: Site): RelaySite[] {
  return (inner ? snapshot.names.sitesIn(fileOf(inner.call)) : [])
    .filter((site) => site.call === inner?.call && site.rule === rule && site.names.length > 0)
    .map((site) => ({ site, shapes: shapesOf(snapshot, handedArguments(snapshot, site, site.args)) }));
}

/** A relay that calls a key optional vouches for its absence, as it does for an optional parameter. */
function withOptionalKeys(own: ArgumentShapes, inRelay: ArgumentShapes): ArgumentShapes {
  const known = own.known.map((shape, index) => {
    const declared = inRelay.known[index];
    if (shape.kind !== "object" || declared?.kind !== "object") return shape;
    const absent = [...declared.fields].filter(([key, { optional }]) => optional && !shape.fields.has(key));
    const vouched = absent.map(([key]) => [key, { shape: anyShape, optional: true }] as const);
    return { ...shape, fields: new Map([...shape.fields, ...vouched]) };
  });
  return { ...own, known };
}

/** One fault gets one diagnostic. What is wrong whoever calls a relay is reported in the relay. */
function problemsOfCaller(
  snapshot: Snapshot,
  inRelay: readonly RelaySite[],
  view: View,
  { entry, problems }: EntryVerdict,
): Problem[] {
  if (problems.length === 0) return [];
  const reported = inRelay.flatMap(
    ({ site, shapes }) => judgeEntries(snapshot, view, [entry], shapes, mayBeNarrowed(site))?.problems ?? [],
  );
  return problems.filter(
    ({ code, argument }) => !reported.some((each) => each.code === code && each.argument === argument),
  );
}

/** A listener in a relay and those that the relay's callers pass are one. The relay speaks for them where it has types. */
function withoutRelayTwins({ names, callables, evaluation }: Snapshot, entries: readonly Entry[]): readonly Entry[] {
  if (!entries.some(({ site }) => site.isRelayed)) return entries;
  const hasTypes = (entry: Entry): boolean => {
    const callable = callables.of(entry);
    return (
      callable.kind === "plain" &&
      callable.overloads.some(({ parameters }) => parameters.some(({ shape }) => shape.kind !== "any"))
    );
  };
  // A curried listener gets its name from one call and its function from the next.
  const waitsForListener = ({ site, name: { handler } }: Entry): boolean =>
    handler !== undefined &&
    needOf(valueOfTerm(evaluation, handler)) !== undefined &&
    entries.some((other) => other.site.isRelayed && other.site.steps.at(-1)?.call === site.steps.at(-1)?.call);
  const relays = entries.filter(
    (entry) =>
      (entry.site.relay !== undefined && names.isCalled(entry.site.relay)) ||
      (!entry.site.isRelayed && waitsForListener(entry)),
  );
  const speakers = relays.filter(hasTypes);
  const isSpokenFor = ({ site }: Entry): boolean =>
    speakers.some((speaker) => site.steps.slice(1).some(({ call }) => call === speaker.site.call));
  return entries.filter((entry) => !isSpokenFor(entry) && (!relays.includes(entry) || speakers.includes(entry)));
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
  return { call, gap: isKnown ? undefined : "what a reference gives is not known" };
}

function judgedCall(site: Site, terms: Terms, { entry, callable, problems }: EntryVerdict): JudgedCall {
  const { call, namePlace, dialect } = site;
  return { call, site, entry, namePlace, terms, isStrict: dialect.strict === true, callable, problems };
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
  return callable.overloads.some(({ parameters }) => (parameters[index] ?? parameters.at(-1))?.typed);
}

/** Whether a parameter has a type that could not be read, as one from a package that is not installed. */
function hasUnreadType(callable: Callable | undefined, index: number): boolean {
  const parameter = callable?.kind === "plain" ? callable.overloads[0]?.parameters[index] : undefined;
  if (!parameter?.typed || parameter.shape.kind !== "any") return false;
  const written = parameter.declaration?.type;
  return written === undefined || ts.isTypeReferenceNode(written);
}

/**
 * Whether only part of an argument's type may arrive: it goes with one of several names, or a wrapper narrows it with
 * a condition or a default.
 */
function mayBeNarrowed({ names, steps }: Site): boolean {
  const narrows = ({ call, target }: Step, index: number): boolean =>
    (index > 0 && conditionsOver(call).length > 0) ||
    target?.parameters.some(({ initializer }) => initializer) === true;
  return names.length > 1 || steps.some(narrows);
}
