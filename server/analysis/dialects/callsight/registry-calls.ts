import * as ts from "typescript/ast";
import { judgeValue, unknownNameMessage } from "../../../../shared/analysis.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { usesOf } from "../../flow/uses.js";
import { valueOfTerm } from "../../flow/values/expressions.js";
import { termsOf } from "../../flow/values/invocation.js";
import { termAt, topScope } from "../../flow/values/value.js";
import type { View } from "../../index/name-index.js";
import { opennessOf } from "../../index/openness.js";
import type { Entry, Name, Site } from "../../index/records.js";
import { suggestionFor } from "../../index/suggestions.js";
import { placeOfArgument, shapesOf } from "../../signatures/call-arguments.js";
import { judgeCallable } from "../../signatures/judge.js";
import { type DialectFault, type JudgedCall, registeredHere } from "../../snapshot/fault.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { conditionsOver } from "../../syntax/conditions.js";
import { hasSyntaxError, placeOf, unwrap } from "../../syntax/nodes.js";
import { resultShape } from "./call-results.js";
import { callsight } from "./dialect.js";
import { reflectedCallables } from "./reflected-callables.js";

/** The fault of a `callAs` whose entry returns nothing that converts to the type. */
export function resultFaults(
  snapshot: Snapshot,
  site: Site,
  view: View,
  name: Name,
  [entry, rival]: readonly Entry[],
): DialectFault[] {
  const term = termAt(name.args, 0);
  const shape = term && entry && !rival ? resultShape(snapshot, entry, true) : undefined;
  if (!term || !entry || !shape) return [];
  const reader = reflectedCallables(snapshot);
  const type = reader.written.type(valueOfTerm(snapshot.evaluation, term));
  const problems = reader
    .inheritedOptions(entry, view.reach)
    .map(({ options, unsure }) =>
      unsure ? undefined : judgeValue(shape, type, options).problems.find(({ code }) => code === "argument-type"),
    );
  const [problem] = problems;
  if (!problem || problems.includes(undefined)) return [];
  const place = placeOfArgument(site, term) ?? site.namePlace;
  const message = `${name.text}: result: ${problem.message}`;
  return [{ code: "result-type", place, message, related: registeredHere(entry) }];
}

/** Checks the calls of what `get` returns. That is the function as it was registered, without the registry's options. */
export function checkGottenCalls(snapshot: Snapshot, file: string): { faults: DialectFault[]; calls: JudgedCall[] } {
  const { names, evaluation, callables } = snapshot;
  const faults: DialectFault[] = [];
  const calls: JudgedCall[] = [];
  for (const site of names.sitesIn(file)) {
    const isGet = site.dialect.name === callsight.name && site.method === "get" && site.steps.length === 1;
    const view = isGet && !site.partial ? names.viewOf(site) : undefined;
    const [name, otherName] = site.names;
    if (!view || !name || otherName) continue;
    const [entry, rival] = names.entriesNamed(view, name.text);
    const made = callsOfResult(snapshot.evaluation, site.call);
    if (!entry && made.some(isUnconditional) && !opennessOf(snapshot, view, name.text, site)) {
      const message = unknownNameMessage(name.text, suggestionFor(names, view, name.text));
      faults.push({ code: "unknown-name", place: name.place, message });
    }
    if (!entry?.name.handler || rival || made.length === 0) continue;
    const handler = valueOfTerm(evaluation, entry.name.handler);
    const callable = reflectedCallables(snapshot).read(entry, handler, "alone") ?? callables.of(entry);
    for (const call of made) {
      const terms = termsOf(evaluation, call.arguments, topScope);
      const { problems } = judgeCallable(snapshot, entry, callable, view, shapesOf(snapshot, terms));
      calls.push({ call, entry, namePlace: placeOf(call.expression), terms, isStrict: true, callable, problems });
    }
  }
  return { faults, calls };
}

/** The calls of an expression's value, at once or through a constant. */
function callsOfResult(evaluation: Evaluation, expression: ts.Node): ts.CallExpression[] {
  return usesOf(evaluation, expression, topScope)
    .flatMap((use) => (use.kind === "called" && use.likeness === "same" ? [use.call] : []))
    .filter(ts.isCallExpression)
    .filter((call) => !hasSyntaxError(call));
}

/** Whether `get`'s result is called on the spot, with nothing that asks whether there is one. */
function isUnconditional(call: ts.CallExpression): boolean {
  return !call.questionDotToken && !ts.isIdentifier(unwrap(call.expression)) && conditionsOver(call).length === 0;
}
