import {
  type ArgumentShapes,
  anyShape,
  isUndecided,
  judgeCall,
  type Problem,
  passedParameters,
} from "../../../shared/analysis.js";
import type { View } from "../index/name-index.js";
import type { Entry } from "../index/records.js";
import { tableOf } from "../sites/dialect.js";
import type { Callable, Converting, ReadOptions } from "./callable.js";
import type { CallContext } from "./callables.js";
import { throughJson } from "./json-transport.js";
import { plainProblems } from "./plain-call.js";

/** What is wrong with a call, if it reaches this entry. */
export interface EntryVerdict {
  readonly entry: Entry;
  readonly callable: Callable;
  readonly problems: readonly Problem[];
}

/** What is wrong with a call whichever of the entries it reaches. Nothing, if one of them takes it or cannot be read. */
export function judgeEntries(
  context: CallContext,
  view: View,
  entries: readonly Entry[],
  args: ArgumentShapes,
  isNarrowed = false,
): EntryVerdict | undefined {
  const verdicts = entries.map((entry) => judgeCallable(entry, context.callables.of(entry), view, args, isNarrowed));
  return mildest(verdicts, ({ problems }) => problems);
}

export function judgeCallable(
  entry: Entry,
  callable: Callable,
  view: View,
  sent: ArgumentShapes,
  isNarrowed = false,
): EntryVerdict {
  if (callable.kind === "unknown") return { entry, callable, problems: [] };
  const { json = false } = tableOf(view);
  const args = json ? throughJson(sent) : sent;
  const narrowed = isNarrowed || json;
  if (callable.kind === "plain")
    return { entry, callable, problems: plainProblems(entry.name.text, callable, args, view.dialect, narrowed) };
  const attempts = callable
    .optionsInForce(view.reach)
    .map((options) => convertingProblems(entry, callable, callable.received?.(args) ?? args, options));
  return { entry, callable, problems: mildest(attempts, (problems) => problems) ?? [] };
}

export const undecided = "a schema, a validator or a type that cannot be read decides at run time";

/** The reason for an argument that is `any`. They are counted as in diagnostics, without the name. */
export function untypedArgument(index: number): string {
  return `the type of argument ${index + 1} is not known`;
}

/** Whether one of a call's first `count` arguments may be refused for a reason that analysis cannot see. */
export function hasUndecidedParameter(callable: Callable, count: number, { reach }: View): boolean {
  if (callable.kind !== "converting" || count === 0) return false;
  return callable.optionsInForce(reach).some(
    ({ options, unsure }) =>
      unsure !== undefined ||
      passedParameters(callable.parameters, options)
        .slice(0, count)
        .some(({ type }) => isUndecided(type)),
  );
}

function mildest<Item>(items: readonly Item[], problemsOf: (item: Item) => readonly Problem[]): Item | undefined {
  const weight = (item: Item): number =>
    problemsOf(item).reduce((sum, { code }) => sum + (code === "unknown-property" ? 1 : 1000), 0);
  return [...items].sort((a, b) => weight(a) - weight(b))[0];
}

function convertingProblems(
  entry: Entry,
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
