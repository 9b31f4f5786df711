import { MultiMap } from "../multimap.js";
import type { View } from "../name-index.js";
import type { IndexedEntry, IndexedSite } from "../sites/records.js";
import { hasSyntaxError } from "../syntax/nodes.js";
import type { Terms } from "../values/value.js";
import { argumentDiagnostics, judgeEntries } from "./arguments.js";
import { handedArguments, shapesOf } from "./call-arguments.js";
import type { CheckContext, Outcome } from "./context.js";
import { checkReferences } from "./references.js";
import { checkResultType } from "./result-type.js";
import { checkUnknownName } from "./unknown-name.js";

/** Checks a call, or a mention of a name. */
export function checkUse(context: CheckContext, site: IndexedSite, view: View): Outcome {
  const { names, evaluation } = context.indexer;
  evaluation.renewBudget();
  const outcome: Outcome = { diagnostics: [], unchecked: undefined };
  if (site.partial || site.names.length === 0)
    outcome.unchecked = site.forward ? "the name is a parameter" : "the name is computed";
  const reached = site.names.map((name) => ({ name, entries: names.entriesNamed(view, name.text) }));
  const someKnown = reached.some(({ entries }) => entries.length > 0);
  // Names that share their arguments may go with different values of them, so one that takes them is enough.
  const byArguments = new MultiMap<Terms, IndexedEntry>();
  for (const { name, entries } of reached) {
    for (const entry of entries) byArguments.toggle(name.args, entry, true);
    if (entries.length > 0) continue;
    const result = checkUnknownName(context, site, view, name, someKnown);
    if (typeof result === "string") outcome.unchecked ??= result;
    else outcome.diagnostics.push(result);
  }
  if (site.role !== "call" || site.partial || hasSyntaxError(site.call)) return outcome;
  const check = site.rule.references === undefined ? checkArguments : checkReferences;
  for (const args of byArguments.keys()) {
    const { diagnostics, unchecked } = check(context, site, view, args, byArguments.get(args));
    outcome.diagnostics.push(...diagnostics);
    outcome.unchecked ??= unchecked;
  }
  outcome.diagnostics.push(
    ...checkResultType(
      context,
      site,
      view,
      reached.flatMap(({ entries }) => entries),
    ),
  );
  if (outcome.diagnostics.length > 0) outcome.unchecked = undefined;
  return outcome;
}

function checkArguments(
  context: CheckContext,
  site: IndexedSite,
  view: View,
  args: Terms,
  entries: readonly IndexedEntry[],
): Outcome {
  const terms = handedArguments(site, args);
  const shapes = shapesOf(context, terms);
  const finding = judgeEntries(context, view, entries, shapes);
  const outcome: Outcome = {
    diagnostics: finding ? argumentDiagnostics(site, terms, finding) : [],
    unchecked: undefined,
  };
  if (finding?.callable.kind === "unknown") outcome.unchecked = "the handler's parameters are not known";
  else if (shapes.open) outcome.unchecked = "a spread has an unknown length";
  else if (shapes.known.some(({ kind }) => kind === "any")) outcome.unchecked = "an argument's type is not known";
  return outcome;
}
