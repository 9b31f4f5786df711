import { anyShape, type Problem, shapeOf } from "../../../shared/analysis.js";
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
function fill(call: RunnableCall, inputs: readonly string[]): Filled {
  const slots: Slot[] = [...call.slots];
  const omitted: Slot = { value: undefined };
  let last: Filled["last"];
  for (const input of inputs) {
    const index: number = slots.findIndex((slot) => "parameter" in slot);
    const slot: Slot | undefined = slots[index];
    if (!slot || !("parameter" in slot)) break;
    const { optional, rest } = slot.parameter;
    last = input === "" && (optional || rest) ? undefined : { index, value: readInput(input) };
    if (rest) slots.splice(index, 1, ...(last ? [{ value: last.value }, slot] : []));
    else slots[index] = last ? { value: last.value } : omitted;
  }
  while (slots.at(-1) === omitted) slots.pop();
  return { slots, last };
}

/** The arguments of a run. Nothing while an input is missing. */
export function argumentsOfRun(call: RunnableCall, inputs: readonly string[]): unknown[] | undefined {
  const { slots } = fill(call, inputs);
  return slots.every((slot) => "value" in slot) ? slots.map(({ value }) => value) : undefined;
}

export function titleOfRun(call: RunnableCall, inputs: readonly string[]): string {
  return titleOf(call.name, fill(call, inputs).slots);
}

/** Judges the last input, and tells what to ask for next. */
export function runStep(snapshot: Snapshot, call: RunnableCall, inputs: readonly string[]): RunStep {
  const { slots, last } = fill(call, inputs);
  const step: RunStep = { title: titleOf(call.name, slots), next: nextQuestion(slots) };
  // JSON holds all the arguments at once, so only the call itself can judge it.
  if (!last || call.route.takesJson) return step;
  const known = slots.slice(0, last.index + 1).map((slot) => ("value" in slot ? shapeOf(slot.value) : anyShape));
  const problems: Problem[] = problemsOfRun(snapshot, call.site, call.entry, { known, open: true }).filter(
    ({ argument }) => argument === last.index,
  );
  return {
    ...step,
    error: problems.find(({ code }) => code !== "unknown-property")?.message,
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
