import { constantOf } from "../../../shared/analysis.js";
import type { Entry, Site } from "../../analysis/index/records.js";
import { argumentsAt, shapesOf } from "../../analysis/signatures/call-arguments.js";
import type { ParameterDescription } from "../../analysis/signatures/describe.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { descriptionOf } from "../../analysis/snapshot/snapshot.js";
import type { Place } from "../../analysis/syntax/place.js";
import { escapeForQuote, literalOf } from "../../analysis/syntax/source-text.js";
import type { FilePosition } from "../context.js";
import { type RunRoute, routeOfCall, routeToEntry } from "./run-routes.js";
import { modulesToRun } from "./run-target.js";

/** An argument of a run: a constant from the source, or a parameter whose value has to be asked for. */
export type Slot = { readonly value: unknown } | { readonly parameter: ParameterDescription };

export interface RunnableCall {
  /** Such as `math.add(1, "2")`, with `…` for what will be asked. */
  readonly title: string;
  readonly name: string;
  /** The registry's method. */
  readonly method: string;
  readonly route: RunRoute;
  readonly site: Site;
  readonly entry: Entry;
  readonly slots: readonly Slot[];
}

/** A site that stands for more names than this is a dispatcher, and a menu of them all would be noise. */
const mostNames = 10;
const longestArguments = 80;
const unknownParameter: ParameterDescription = {
  name: "argument",
  label: "argument",
  optional: false,
  rest: false,
  documentation: "",
};
const jsonParameter: ParameterDescription = {
  ...unknownParameter,
  name: "json",
  label: "json",
  documentation: "The arguments: an array by position, or an object by the parameters' names.",
};

/** The runs to offer at a position: of the call that holds it, or of the registration whose name it is at. */
export function runnableCalls(snapshot: Snapshot, at: FilePosition, canAsk = false): RunnableCall[] {
  const site: Site | undefined = snapshot.names.siteAt(at.file, at.offset);
  if (!site) return [];
  const named = site.names.filter(({ place }) => holds(place, at));
  // An offer throughout a handler's body would be in the way of whoever edits it.
  if (site.role === "registration" && named.length === 0 && at.offset > site.namePlace.end) return [];
  const meant = site.role === "registration" && named.length > 0 ? named : site.names;
  const names: string[] = [...new Set(meant.map(({ text }) => text))];
  return names.length > mostNames ? [] : names.flatMap((name) => runOf(snapshot, site, name, canAsk) ?? []);
}

/** The run that was offered under this title, if the source still gives it. */
export function offeredCall(
  snapshot: Snapshot,
  at: FilePosition,
  { name, title }: { readonly name: string; readonly title: string },
  canAsk: boolean,
): RunnableCall | undefined {
  return snapshot.names
    .sitesIn(at.file)
    .filter(({ place, names }) => holds(place, at) && names.some(({ text }) => text === name))
    .sort((a, b) => a.place.end - b.place.end)
    .map((site) => runOf(snapshot, site, name, canAsk))
    .find((call) => call?.title === title);
}

export function runOfEntry(snapshot: Snapshot, entry: Entry, canAsk: boolean): RunnableCall | undefined {
  const route: RunRoute | undefined = routeToEntry(snapshot, entry);
  if (!route) return undefined;
  const parameters: ParameterDescription[] = parametersOf(snapshot, entry);
  if (canAsk) return runWith(entry.site, entry, route, parameters.map(asked));
  const isKnown: boolean = descriptionOf(snapshot, entry).signatures.length > 0;
  const needsNone: boolean = isKnown && parameters.every(({ optional, rest }) => optional || rest);
  return needsNone ? runWith(entry.site, entry, route, []) : undefined;
}

function runOf(snapshot: Snapshot, site: Site, name: string, canAsk: boolean): RunnableCall | undefined {
  if (site.isRelayed || (site.role !== "call" && site.role !== "registration")) return undefined;
  const entries: Entry[] = snapshot.names.entriesFor(site).filter((each) => each.name.text === name);
  // Where a name is replaced, the last registration is the one that answers.
  const entry: Entry | undefined = entries.find((each) => each.site === site) ?? entries.at(-1);
  if (!entry) return undefined;
  if (site.role === "registration") return runOfEntry(snapshot, entry, canAsk);

  const route: RunRoute | undefined = routeOfCall(site);
  if (!route || !modulesToRun(snapshot, entry, route.leading)) return undefined;
  const { known, open } = route.takesJson
    ? shapesOf(snapshot, { ...site.args, items: site.args.items.slice(1) })
    : argumentsAt(snapshot, site);
  const constants = known.map((shape) => constantOf(shape));
  if (!open && constants.every((constant) => constant !== undefined)) return runWith(site, entry, route, constants);
  if (!canAsk || route.takesReferences) return undefined;
  if (route.takesJson) return runWith(site, entry, route, [asked(jsonParameter)]);

  const parameters: ParameterDescription[] = parametersOf(snapshot, entry);
  const rest: ParameterDescription | undefined = parameters.find((parameter) => parameter.rest);
  const written: Slot[] = constants.map((constant, index) => {
    const parameter: ParameterDescription = parameters[index] ?? rest ?? unknownParameter;
    return constant ?? asked(parameter.rest ? { ...parameter, rest: false, optional: false } : parameter);
  });
  const spread = open ? parameters.filter((parameter, index) => parameter.rest || index >= known.length) : [];
  return runWith(site, entry, route, [...written, ...spread.map(asked)]);
}

/** Those of the longest overload. What another overload does without is optional. */
function parametersOf(snapshot: Snapshot, entry: Entry): ParameterDescription[] {
  const lists = descriptionOf(snapshot, entry).signatures.map(({ parameters }) => parameters);
  const [longest] = [...lists].sort((a, b) => b.length - a.length);
  if (!longest) return [{ ...unknownParameter, rest: true }];
  return longest.map((parameter, index) => ({
    ...parameter,
    optional: lists.some((list) => list[index]?.optional ?? true),
  }));
}

function asked(parameter: ParameterDescription): Slot {
  return { parameter };
}

function runWith(site: Site, entry: Entry, route: RunRoute, slots: readonly Slot[]): RunnableCall {
  const name: string = entry.name.text;
  return { title: titleOf(name, slots), name, method: route.method, route, site, entry, slots };
}

function holds({ file, start, end }: Place, at: FilePosition): boolean {
  return file === at.file && start <= at.offset && at.offset <= end;
}

export function titleOf(name: string, slots: readonly Slot[]): string {
  const parts: string[] = slots.map((slot) => ("value" in slot ? literalOf(slot.value) : "…"));
  const characters: string[] = [...parts.filter((part, index) => part !== "…" || parts[index - 1] !== "…").join(", ")];
  const ellipsis: string = characters.length > longestArguments ? "…" : "";
  return `${escapeForQuote(name, "")}(${characters.slice(0, longestArguments).join("")}${ellipsis})`;
}
