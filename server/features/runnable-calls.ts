import { constantOf } from "../../shared/analysis.js";
import type { Analysis } from "../analysis/analysis.js";
import type { Entry, ParameterDescription, Place, Site } from "../analysis/model.js";
import { type RunRoute, routeOfCall, routeToEntry } from "../analysis/queries/runs.js";
import type { FilePosition } from "./context.js";
import { escapeForQuote, literalOf } from "./source-text.js";

/** An argument of a run: a constant from the source, or a parameter whose value has to be asked for. */
export type Slot = { readonly value: unknown } | { readonly parameter: ParameterDescription };

export interface RunnableCall {
  /** Such as `math.add(1, "2")`, with `…` for what will be asked. */
  readonly title: string;
  readonly name: string;
  /** The registry's method. */
  readonly method: string;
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

/** The runs to offer at a position: of the call that holds it, or of the registration whose name it is at. */
export function runnableCalls(analysis: Analysis, at: FilePosition, canAsk = false): RunnableCall[] {
  const site: Site | undefined = analysis.siteAt(at.file, at.offset);
  if (!site) return [];
  const named = site.names.filter(({ place }) => holds(place, at));
  // An offer throughout a handler's body would be in the way of whoever edits it.
  if (site.role === "registration" && named.length === 0 && at.offset > site.namePlace.end) return [];
  const meant = site.role === "registration" && named.length > 0 ? named : site.names;
  const names: string[] = [...new Set(meant.map(({ text }) => text))];
  return names.length > mostNames ? [] : names.flatMap((name) => runOf(analysis, site, name, canAsk) ?? []);
}

/** The run that was offered under this title, if the source still gives it. */
export function offeredCall(
  analysis: Analysis,
  at: FilePosition,
  { name, title }: { readonly name: string; readonly title: string },
  canAsk: boolean,
): RunnableCall | undefined {
  return analysis
    .sitesIn(at.file)
    .filter(({ place, names }) => holds(place, at) && names.some(({ text }) => text === name))
    .sort((a, b) => a.place.end - b.place.end)
    .map((site) => runOf(analysis, site, name, canAsk))
    .find((call) => call?.title === title);
}

export function runOfEntry(analysis: Analysis, entry: Entry, canAsk: boolean): RunnableCall | undefined {
  const route: RunRoute | undefined = routeToEntry(analysis, entry);
  if (!route) return undefined;
  const parameters: ParameterDescription[] = parametersOf(analysis, entry);
  if (canAsk) return runWith(entry.site, entry, route, parameters.map(asked));
  const isKnown: boolean = analysis.describe(entry).signatures.length > 0;
  const needsNone: boolean = isKnown && parameters.every(({ optional, rest }) => optional || rest);
  return needsNone ? runWith(entry.site, entry, route, []) : undefined;
}

function runOf(analysis: Analysis, site: Site, name: string, canAsk: boolean): RunnableCall | undefined {
  if (site.role !== "call" && site.role !== "registration") return undefined;
  const entries: Entry[] = analysis.entriesFor(site).filter((each) => each.name.text === name);
  // Where a name is replaced, the last registration is the one that answers.
  const entry: Entry | undefined = entries.find((each) => each.site === site) ?? entries.at(-1);
  if (!entry) return undefined;
  if (site.role === "registration") return runOfEntry(analysis, entry, canAsk);

  const route: RunRoute | undefined = routeOfCall(site);
  if (!route || !analysis.runTarget(entry)) return undefined;
  const { known, open } = analysis.argumentsOf(site);
  const constants = known.map((shape) => constantOf(shape));
  if (!open && constants.every((constant) => constant !== undefined)) return runWith(site, entry, route, constants);
  if (!canAsk || route.takesReferences) return undefined;

  const parameters: ParameterDescription[] = parametersOf(analysis, entry);
  const rest: ParameterDescription | undefined = parameters.find((parameter) => parameter.rest);
  const written: Slot[] = constants.map((constant, index) => {
    const parameter: ParameterDescription = parameters[index] ?? rest ?? unknownParameter;
    return constant ?? asked(parameter.rest ? { ...parameter, rest: false, optional: false } : parameter);
  });
  const spread = open ? parameters.filter((parameter, index) => parameter.rest || index >= known.length) : [];
  return runWith(site, entry, route, [...written, ...spread.map(asked)]);
}

/** Those of the longest overload. What another overload does without is optional. */
function parametersOf(analysis: Analysis, entry: Entry): ParameterDescription[] {
  const lists = analysis.describe(entry).signatures.map(({ parameters }) => parameters);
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

function runWith(site: Site, entry: Entry, { method }: RunRoute, slots: readonly Slot[]): RunnableCall {
  const name: string = entry.name.text;
  return { title: titleOf(name, slots), name, method, site, entry, slots };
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
