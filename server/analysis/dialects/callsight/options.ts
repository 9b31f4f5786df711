import type { Evaluation } from "../../flow/evaluation.js";
import { valueOfTerm } from "../../flow/values/expressions.js";
import { propertiesOf } from "../../flow/values/members.js";
import { isNullish, type Term } from "../../flow/values/value.js";
import type { ReadOptions } from "../../signatures/callable.js";
import { unreadable, type WrittenTypes } from "./written-types.js";

export const unknownOptions: ReadOptions = { options: {}, unsure: "count" };

const changesCount: ReadonlySet<string> = new Set(["resolvers", "missing"]);
const onlyDescribes: ReadonlySet<string> = new Set(["names", "doc", "returns", "this"]);
/** `registerAll` takes these among the options of a call. */
const onlyRegisters: ReadonlySet<string> = new Set(["replace", "args", "meta", "methods", "reflect", "params"]);

export function readOptions(written: WrittenTypes, evaluation: Evaluation, term: Term | undefined): ReadOptions {
  const value = term && valueOfTerm(evaluation, term);
  if (!value || isNullish(value)) return { options: {}, unsure: undefined };
  const { known, rest } = propertiesOf(evaluation, value);
  if (rest) return unknownOptions;
  const options: Record<string, unknown> = {};
  let unsure: ReadOptions["unsure"];
  for (const [key, property] of known) {
    if (onlyDescribes.has(key) || onlyRegisters.has(key) || key === "__proto__") continue;
    const data = written.data(valueOfTerm(evaluation, property.term));
    if (data === unreadable) unsure = changesCount.has(key) ? "count" : (unsure ?? "types");
    else if (data !== undefined) options[key] = data;
  }
  return { options, unsure };
}

export function overridden(base: ReadOptions, own: ReadOptions): ReadOptions {
  const unsure = base.unsure === "count" ? "count" : (own.unsure ?? base.unsure);
  return { options: { ...base.options, ...own.options }, unsure };
}
