import type { Shape } from "../../../shared/analysis.js";
import {
  type ArgumentShapes,
  anyShape,
  describeArgument,
  isUndecided,
  judgeCall,
  located,
  type Problem,
  passedParameters,
} from "../../../shared/analysis.js";
import { isNothing, undefinedShape } from "../checker/unions.js";
import type { Evaluation } from "../flow/evaluation.js";
import type { View } from "../index/name-index.js";
import type { Entry } from "../index/records.js";
import { tableOf } from "../sites/dialect.js";
import { parametersOf } from "../syntax/nodes.js";
import type { Callable, Converting, Plain, ReadOptions } from "./callable.js";
import type { CallContext } from "./callables.js";
import { isDemand } from "./demands.js";
import { takingJson, throughJson } from "./json-transport.js";
import type { Objection } from "./objections.js";
import { objectionTo } from "./objections.js";
import { type PlainProblem, plainProblems } from "./plain-call.js";

/** A problem, with what the handler's own code does about the value. */
export interface CallProblem extends PlainProblem {
  readonly objection?: Objection | undefined;
  /** Whether the call fails, where a dialect knows that better than the problem's code tells. */
  readonly isRefused?: boolean;
  /** The keys of the argument that belong in an object under another key. */
  readonly regrouping?: { readonly keys: readonly string[]; readonly under: string };
}

/** What is wrong with a call, if it reaches this entry. */
export interface EntryVerdict {
  readonly entry: Entry;
  readonly callable: Callable;
  readonly problems: readonly CallProblem[];
}

/** What is wrong with a call whichever of the entries it reaches. Nothing, if one of them takes it or cannot be read. */
export function judgeEntries(
  context: CallContext,
  view: View,
  entries: readonly Entry[],
  args: ArgumentShapes,
  isNarrowed = false,
): EntryVerdict | undefined {
  const verdicts = entries.map((entry) =>
    judgeCallable(context, entry, context.callables.of(entry), view, args, isNarrowed),
  );
  // Every listener gets the message, so one that takes nothing does not excuse what another cannot take.
  const isListening = ({ callable }: EntryVerdict): boolean => tableOf(view).silent === true && takesNothing(callable);
  const telling = verdicts.filter((verdict) => !isListening(verdict));
  return mildest(telling.length > 0 ? telling : verdicts, ({ problems }) => problems);
}

/** Whether a function declares no parameter for what it is sent. */
export function takesNothing(callable: Callable): boolean {
  return callable.kind === "plain" && callable.overloads.every(({ parameters }) => parameters.length === 0);
}

export function judgeCallable(
  { evaluation }: CallContext,
  entry: Entry,
  callable: Callable,
  view: View,
  sent: ArgumentShapes,
  isNarrowed = false,
): EntryVerdict {
  if (callable.kind === "unknown") return { entry, callable, problems: [] };
  const { json = false } = tableOf(view);
  const packed = (callable.kind === "plain" && callable.received?.(sent)) || sent;
  const args = json ? throughJson(evaluation.files, packed) : packed;
  const narrowed = isNarrowed || json;
  if (callable.kind === "plain") {
    const declared = plainProblems(
      entry.name.text,
      json ? takingJson(callable) : callable,
      args,
      view.dialect,
      narrowed,
    );
    return { entry, callable, problems: withObjections(evaluation, entry, callable, args, declared) };
  }
  const attempts = callable
    .optionsInForce(view.reach)
    .map((options) => convertingProblems(entry, callable, callable.received?.(args) ?? args, options))
    .map((problems) => callable.revise?.(problems, args) ?? problems);
  return { entry, callable, problems: mildest(attempts, (problems) => problems) ?? [] };
}

/** Tries the handler's code on the arguments that contradict its types, and on those of which its types say nothing. */
function withObjections(
  evaluation: Evaluation,
  { site, name }: Entry,
  callable: Plain,
  { known, open }: ArgumentShapes,
  declared: readonly PlainProblem[],
): CallProblem[] {
  const handler = callable.wrappers[0] ?? callable.implementation;
  const [{ parameters } = { parameters: [] }, rival] = callable.overloads;
  if (!handler || rival || callable.ignoresAll || callable.mayGetOtherValues) return [...declared];
  const [first] = parameters;
  // A decorator says which parameter gets the message, and its pipes may convert it.
  const picked = site.rule.decorator && first?.declaration ? parametersOf(handler.node).indexOf(first.declaration) : -1;
  const skipped = site.rule.decorator ? picked : (site.rule.injected ?? 0);
  if (skipped < 0) return [...declared];
  const missing = open
    ? []
    : parameters
        .slice(known.length)
        .filter(({ rest }) => !rest)
        .map(() => undefinedShape);
  const args = [...Array<Shape>(skipped).fill(anyShape), ...known, ...missing];
  const isUnwrapped = callable.mayGetOtherValues === false;
  const tryAt = (argument: number): Objection | undefined =>
    objectionTo(evaluation, handler, args, skipped + argument, { isUnwrapped });
  const tried = declared.map((problem): CallProblem => {
    if (problem.code === "unknown-property" || problem.refusedAt) return problem;
    const suspects =
      problem.code === "argument-count" ? missing.map((_, index) => known.length + index) : [problem.argument];
    const objection = suspects.map(tryAt).find((objection) => objection?.throws);
    return objection ? { ...problem, message: `${problem.message}; ${whatHappens(objection)}`, objection } : problem;
  });
  const further = args.slice(skipped).flatMap((_, argument): CallProblem[] => {
    const parameter = parameters[argument] ?? parameters.find(({ rest }) => rest);
    const isMissing = argument >= known.length;
    const isJudged = declared.some((problem) =>
      isMissing
        ? problem.code === "argument-count"
        : problem.argument === argument && problem.code !== "argument-count",
    );
    const isUntyped = parameter && !parameter.guard && (parameter.shape.kind === "any" || isDemand(parameter.shape));
    // Without null checks, a type lets `null` through to the code.
    const isEmpty = !isMissing && !parameter?.guard && isNothing(known[argument] ?? anyShape);
    const isDirect = !site.rule.decorator || isUnwrapped;
    const objection = (isUntyped || isEmpty) && !isJudged && isDirect ? tryAt(argument) : undefined;
    if (!objection) return [];
    const subject = `${name.text}: ${describeArgument(argument, parameter?.name)}`;
    const { path } = objection;
    const sentence = whatHappens(objection);
    return isMissing
      ? [
          {
            code: "argument-count",
            message: `${subject} is missing, and ${sentence}`,
            argument: known.length,
            path: [],
            objection,
          },
        ]
      : [{ code: "argument-type", message: located(subject, path, sentence), argument, path, objection }];
  });
  return [
    ...tried,
    ...further.filter(
      (problem, index) =>
        problem.code !== "argument-count" || further.findIndex(({ code }) => code === problem.code) === index,
    ),
  ];
}

export function whatHappens({ sentence, throws }: Objection): string {
  return throws ? `${sentence}, and throws` : sentence;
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
