import { type ArgumentShapes, anyShape, judgeCall, type Problem } from "../../../shared/analysis.js";
import type { Callable, Converting } from "../callables.js";
import type { Diagnostic, Place, Severity } from "../model.js";
import type { View } from "../name-index.js";
import { asPassed } from "../sites/positions.js";
import type { IndexedEntry, IndexedSite } from "../sites/records.js";
import type { ReadOptions } from "../types/options.js";
import { type Term, type Terms, undefinedValue } from "../values/value.js";
import { closingParenthesis, placeOfArgument } from "./call-arguments.js";
import { type CheckContext, diagnostic } from "./context.js";
import { plainProblems } from "./plain-call.js";

export interface Finding {
  readonly entry: IndexedEntry;
  readonly callable: Callable;
  readonly problems: readonly Problem[];
}

/** What is wrong with a call whichever of the entries it reaches. Nothing, if one of them takes it or cannot be read. */
export function judgeEntries(
  context: CheckContext,
  view: View,
  entries: readonly IndexedEntry[],
  args: ArgumentShapes,
  narrowed = false,
): Finding | undefined {
  const findings = entries.map((entry): Finding => {
    const callable = context.callables.of(entry);
    if (callable.kind === "unknown") return { entry, callable, problems: [] };
    if (callable.kind === "plain")
      return { entry, callable, problems: plainProblems(entry.name.text, callable, args, view.definition, narrowed) };
    const attempts = context.callables
      .optionsInForce(entry, callable, view.reach)
      .map((options) => convertingProblems(entry, callable, args, options));
    return { entry, callable, problems: mildest(attempts, (problems) => problems) ?? [] };
  });
  return mildest(findings, ({ problems }) => problems);
}

function mildest<Item>(items: readonly Item[], problemsOf: (item: Item) => readonly Problem[]): Item | undefined {
  const weight = (item: Item): number =>
    problemsOf(item).reduce((sum, { code }) => sum + (code === "unknown-property" ? 1 : 1000), 0);
  return [...items].sort((a, b) => weight(a) - weight(b))[0];
}

function convertingProblems(
  entry: IndexedEntry,
  { parameters }: Converting,
  args: ArgumentShapes,
  { options, unsure }: ReadOptions,
): readonly Problem[] {
  const name = entry.name.text;
  const untyped = { known: args.known.map(() => anyShape), open: args.open };
  // A parameter that cannot be read may be injected, which would shift all after it.
  const mayShift = options.resolvers?.length && parameters.some(({ type }) => type.kind === "opaque");
  if (unsure === "count" || mayShift) return judgeCall(name, parameters, { ...untyped, open: true }, {}).problems;
  return judgeCall(name, parameters, unsure ? untyped : args, options).problems;
}

export function argumentDiagnostics(
  site: IndexedSite,
  terms: Terms,
  { entry, callable, problems }: Finding,
): Diagnostic[] {
  return problems.flatMap((problem): Diagnostic[] => {
    const { code, message, argument, path } = problem;
    if (code === "argument-count") {
      const isSurplus = argument < terms.items.length;
      if (isSurplus && callable.kind === "plain" && terms.items.slice(argument).every(isLeftOut)) return [];
      const isHarmless = isSurplus && callable.kind === "plain" && (!site.definition.strict || !callable.checked);
      const severity: Severity = isHarmless ? "warning" : "error";
      const surplus = isSurplus ? surplusPlace(site, terms, argument) : undefined;
      const found = diagnostic(code, severity, surplus ?? closingParenthesis(site), message, entry);
      return [surplus ? { ...found, surplus: true } : found];
    }
    const place = placeOfArgument(site, terms.items[argument], path, code === "unknown-property" ? "key" : "value");
    if (code === "argument-type") return [diagnostic(code, "error", place ?? site.namePlace, message, entry)];
    if (!place) return [];
    const found = diagnostic(code, "warning", place, message, entry);
    return [problem.suggestion === undefined ? found : { ...found, suggestion: { place, text: problem.suggestion } }];
  });
}

/** Whether an argument is a wrapper's parameter that its caller did not fill. */
function isLeftOut(term: Term): boolean {
  return asPassed(term).value === undefinedValue;
}

function surplusPlace(site: IndexedSite, terms: Terms, first: number): Place | undefined {
  const places = terms.items.slice(first).flatMap((term) => placeOfArgument(site, term) ?? []);
  const [start, end] = [places[0], places.at(-1)];
  return start && end && { ...start, end: Math.max(start.end, end.end) };
}
