import {
  type ArgumentShapes,
  anyShape,
  describeArgument,
  describeShape,
  located,
  mismatch,
  type Problem,
} from "../../../shared/analysis.js";
import { valueOfTerm } from "../flow/values/expressions.js";
import { needOf, topScope } from "../flow/values/value.js";
import type { View } from "../index/name-index.js";
import type { Entry, Site, Step } from "../index/records.js";
import { mismatchOf } from "../signatures/assignability.js";
import { handedArguments, placeOfArgument, shapesOf } from "../signatures/call-arguments.js";
import { patternDemand } from "../signatures/demands.js";
import type { EntryVerdict } from "../signatures/judge.js";
import { judgeEntries } from "../signatures/judge.js";
import { argumentsOf } from "../sites/routes.js";
import type { DialectFault } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { conditionsOver } from "../syntax/conditions.js";
import { fileOf, parametersOf, placeOf } from "../syntax/nodes.js";

/** A site inside a relay, with the shapes that its arguments have whoever calls that relay. */
interface RelaySite {
  readonly site: Site;
  readonly shapes: ArgumentShapes;
}

export function relaySites(snapshot: Snapshot, { steps: [, inner], rule }: Site): RelaySite[] {
  return (inner ? snapshot.names.sitesIn(fileOf(inner.call)) : [])
    .filter((site) => site.call === inner?.call && site.rule === rule && site.names.length > 0)
    .map((site) => ({ site, shapes: shapesOf(snapshot, handedArguments(snapshot, site, site.args)) }));
}

/** A relay that calls a key optional vouches for its absence, as it does for an optional parameter. */
export function withOptionalKeys(own: ArgumentShapes, inRelay: ArgumentShapes): ArgumentShapes {
  const known = own.known.map((shape, index) => {
    const declared = inRelay.known[index];
    if (shape.kind !== "object" || declared?.kind !== "object") return shape;
    const absent = [...declared.fields].filter(([key, { optional }]) => optional && !shape.fields.has(key));
    const vouched = absent.map(([key]) => [key, { shape: anyShape, optional: true }] as const);
    return { ...shape, fields: new Map([...shape.fields, ...vouched]) };
  });
  return { ...own, known };
}

/** A relay's declared types may be out of date. Where a caller passes what the handler takes, the callers decide. */
export function problemsOfRelay(
  snapshot: Snapshot,
  site: Site,
  view: View,
  { entry, problems }: EntryVerdict,
): readonly Problem[] {
  if (site.relay === undefined || problems.length === 0) return problems;
  const callers = snapshot.names
    .uses(view, "call", entry.name.text)
    .filter(({ steps }) => steps[1]?.call === site.call)
    .map((caller) => {
      const shapes = shapesOf(snapshot, handedArguments(snapshot, caller, caller.args));
      return { shapes, problems: judgeEntries(snapshot, view, [entry], shapes, mayBeNarrowed(caller))?.problems ?? [] };
    });
  const isRefuted = ({ argument }: Problem): boolean =>
    callers.some((caller) => (caller.shapes.known[argument]?.kind ?? "any") !== "any" && caller.problems.length === 0);
  return problems.filter((problem) => problem.code !== "argument-type" || !isRefuted(problem));
}

/** One fault gets one diagnostic. What is wrong whoever calls a relay is reported in the relay. */
export function problemsOfCaller(
  snapshot: Snapshot,
  inRelay: readonly RelaySite[],
  view: View,
  { entry, problems }: EntryVerdict,
): Problem[] {
  if (problems.length === 0) return [];
  const reported = inRelay.flatMap(({ site, shapes }) => {
    const verdict = judgeEntries(snapshot, view, [entry], shapes, mayBeNarrowed(site));
    return verdict ? problemsOfRelay(snapshot, site, view, verdict) : [];
  });
  return problems.filter(
    ({ code, argument }) => !reported.some((each) => each.code === code && each.argument === argument),
  );
}

/** A listener in a relay and those that the relay's callers pass are one. The relay speaks for them where it has types. */
export function withoutRelayTwins(
  { names, callables, evaluation }: Snapshot,
  entries: readonly Entry[],
): readonly Entry[] {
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

/**
 * Whether only part of an argument's type may arrive: it goes with one of several names, or a wrapper narrows it with
 * a condition or a default.
 */
export function mayBeNarrowed({ names, steps }: Site): boolean {
  const narrows = ({ call, target }: Step, index: number): boolean =>
    (index > 0 && conditionsOver(call).length > 0) ||
    target?.parameters.some(({ initializer }) => initializer) === true;
  return names.length > 1 || steps.some(narrows);
}

/** A relay that takes its own argument apart, as `({ from, size }) => invoke("page", { from, size })` does, needs an object. */
export function faultsAtWrapper(snapshot: Snapshot, site: Site): DialectFault[] {
  const [step] = site.steps;
  const parameters = step?.target && !step.via ? parametersOf(step.target) : [];
  return parameters.flatMap((parameter, index) => {
    const demand = parameter.type ? undefined : patternDemand(parameter);
    const term = demand && step && argumentsOf(snapshot.evaluation, step, topScope).items[index];
    const [shape] = term ? shapesOf(snapshot, { items: [term], rest: undefined }).known : [];
    const found = shape && demand && mismatchOf(shape, demand, { checksNull: true, lenient: true });
    const place = found && placeOfArgument(site, term, found.path);
    if (!found || !place) return [];
    const subject = `${site.names[0]?.text}: ${describeArgument(index, undefined)}`;
    const message = located(
      subject,
      found.path,
      mismatch(describeShape(found.target), describeShape(found.source), undefined),
    );
    return {
      code: "argument-type",
      place,
      message,
      related: [{ place: placeOf(parameter), message: "the value is used here" }],
    };
  });
}
