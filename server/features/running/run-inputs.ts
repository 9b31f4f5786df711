import { anyShape, coreOf, type Problem, shapeOf } from "../../../shared/analysis.js";
import { asCalled } from "../../analysis/signatures/describe.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import type { RunQuestion, RunStep } from "../../protocol.js";
import { readInput } from "../../run/read-input.js";
import { problemsOfRun } from "./run-routes.js";
import { type RunnableCall, type Slot, titleOf } from "./runnable-calls.js";

interface Filled {
  readonly slots: readonly Slot[];
  /** The argument that the last input gave. Absent where that was left out. */
  readonly last: { readonly index: number; readonly value: unknown } | undefined;
}

/** Puts the inputs in place of the parameters, in order. An empty one leaves out what is optional, and ends a rest. */
function fill(snapshot: Snapshot, call: RunnableCall, inputs: readonly string[]): Filled {
  const slots: Slot[] = [...call.slots];
  const omitted: Slot = { value: undefined };
  let last: Filled["last"];
  for (const input of inputs) {
    const index: number = slots.findIndex((slot) => "parameter" in slot);
    const slot: Slot | undefined = slots[index];
    if (!slot || !("parameter" in slot)) break;
    const { optional, rest } = slot.parameter;
    last =
      input === "" && (optional || rest)
        ? undefined
        : { index, value: valueOfInput(snapshot, call, slots.slice(0, index), input) };
    if (rest) slots.splice(index, 1, ...(last ? [{ value: last.value }, slot] : []));
    else slots[index] = last ? { value: last.value } : omitted;
  }
  while (slots.at(-1) === omitted) slots.pop();
  return { slots, last };
}

/** A literal, except where the parameter is a string: there `12345` and `1.50` are that very text. */
function valueOfInput(snapshot: Snapshot, call: RunnableCall, earlier: readonly Slot[], input: string): unknown {
  const literal: unknown = readInput(input);
  if (typeof literal === "string" || call.route.takesJson) return literal;
  const fits = (value: unknown): boolean => errorIn(problemsOfNext(snapshot, call, earlier, value)) === undefined;
  const isNothing: boolean = literal === null || literal === undefined;
  if (!isNothing && convertsToString(snapshot, call, earlier.length)) return input;
  return fits(literal) || !fits(input) ? literal : input;
}

function convertsToString({ callables }: Snapshot, { entry }: RunnableCall, index: number): boolean {
  const callable = asCalled(callables, entry);
  if (callable.kind !== "converting") return false;
  const type = (callable.parameters[index] ?? callable.parameters.find(({ type }) => type.kind === "rest"))?.type;
  return type !== undefined && coreOf(type.kind === "rest" ? type.element : type).kind === "string";
}

/** What is wrong with a value as the argument after the earlier ones. */
function problemsOfNext(snapshot: Snapshot, call: RunnableCall, earlier: readonly Slot[], value: unknown): Problem[] {
  const known = [...earlier, { value }].map((slot) => ("value" in slot ? shapeOf(slot.value) : anyShape));
  return problemsOfRun(snapshot, call.site, call.entry, { known, open: true }).filter(
    ({ argument }) => argument === earlier.length,
  );
}

function errorIn(problems: readonly Problem[]): string | undefined {
  return problems.find(({ code }) => code !== "unknown-property")?.message;
}

/** The arguments of a run. Nothing while an input is missing. */
export function argumentsOfRun(
  snapshot: Snapshot,
  call: RunnableCall,
  inputs: readonly string[],
): unknown[] | undefined {
  const { slots } = fill(snapshot, call, inputs);
  return slots.every((slot) => "value" in slot) ? slots.map(({ value }) => value) : undefined;
}

export function titleOfRun(snapshot: Snapshot, call: RunnableCall, inputs: readonly string[]): string {
  return titleOf(call.name, fill(snapshot, call, inputs).slots);
}

/** Judges the last input, and tells what to ask for next. */
export function runStep(snapshot: Snapshot, call: RunnableCall, inputs: readonly string[]): RunStep {
  const { slots, last } = fill(snapshot, call, inputs);
  const step: RunStep = { title: titleOf(call.name, slots), next: nextQuestion(slots) };
  // JSON holds all the arguments at once, so only the call itself can judge it.
  if (!last || call.route.takesJson) return step;
  const problems: Problem[] = problemsOfNext(snapshot, call, slots.slice(0, last.index), last.value);
  return {
    ...step,
    error: errorIn(problems),
    warning: problems.find(({ code }) => code === "unknown-property")?.message,
  };
}

function nextQuestion(slots: readonly Slot[]): RunQuestion | undefined {
  const questions = slots.flatMap((slot, argument) => ("parameter" in slot ? [{ ...slot.parameter, argument }] : []));
  const [first] = questions;
  if (!first) return undefined;
  const { argument, label, documentation, optional, rest } = first;
  return { argument, label, documentation, optional, rest, remaining: questions.length - 1 };
}
