import type { Callable } from "../callables.js";
import { MultiMap } from "../multimap.js";
import type { View } from "../name-index.js";
import type { IndexedEntry, IndexedSite, Step } from "../sites/records.js";
import { conditionsOver } from "../syntax/conditions.js";
import { hasSyntaxError } from "../syntax/nodes.js";
import type { Terms } from "../values/value.js";
import { argumentDiagnostics, judgeEntries } from "./arguments.js";
import { handedArguments, shapesOf } from "./call-arguments.js";
import type { CheckContext, Outcome } from "./context.js";
import { checkReferences } from "./references.js";
import { checkResultType } from "./result-type.js";
import { checkClonable } from "./unclonable.js";
import { checkDeclared, checkUnknownName } from "./unknown-name.js";

/** Checks a call, or a mention of a name. */
export function checkUse(context: CheckContext, site: IndexedSite, view: View): Outcome {
  const { names, evaluation } = context.indexer;
  evaluation.renewBudget();
  const outcome: Outcome = { diagnostics: [], unchecked: undefined };
  if (site.partial || site.names.length === 0)
    outcome.unchecked = site.forward ? "the name is a parameter" : "the name is computed";
  const reached = site.names
    .filter(({ skipped }) => !skipped)
    .map((name) => ({ name, entries: names.entriesNamed(view, name.text) }));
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
  outcome.diagnostics.push(...checkDeclared(context, site, view));
  if (site.role !== "call" || hasSyntaxError(site.call)) return outcome;
  if (reached.length === 0 && !site.partial && site.names.length > 0) return outcome;
  if (site.rule.callback === "refused" || site.definition.tables?.[site.table]?.cloned) {
    const terms = handedArguments(context, site, site.args);
    const unclonable = checkClonable(site, terms, shapesOf(context, terms));
    // Such a call never reaches its handler.
    if (unclonable.length > 0) return { diagnostics: [...outcome.diagnostics, ...unclonable], unchecked: undefined };
  }
  if (site.partial) return outcome;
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

/** Whether nothing is known of the parameters, as where a wrapper has turned them into `...args: any[]`. */
function isErased(callable: Callable): boolean {
  if (callable.kind !== "plain") return callable.kind === "unknown";
  return callable.overloads.some(({ parameters: [first] }) => first?.rest && first.shape.kind === "any");
}

function isTyped(callable: Callable | undefined, index: number): boolean {
  if (callable?.kind !== "plain") return true;
  return callable.overloads.some(({ parameters }) => (parameters[index] ?? parameters.at(-1))?.typed);
}

/** Whether only part of an argument's type may arrive: it goes with one of several names, or a wrapper sifts it. */
function mayBeNarrowed({ names, steps }: IndexedSite): boolean {
  const sifts = ({ call, target }: Step, index: number): boolean =>
    (index > 0 && conditionsOver(call).length > 0) ||
    target?.parameters.some(({ initializer }) => initializer) === true;
  return names.length > 1 || steps.some(sifts);
}

function checkArguments(
  context: CheckContext,
  site: IndexedSite,
  view: View,
  args: Terms,
  entries: readonly IndexedEntry[],
): Outcome {
  const terms = handedArguments(context, site, args);
  const shapes = shapesOf(context, terms);
  const finding = judgeEntries(context, view, entries, shapes, mayBeNarrowed(site));
  const outcome: Outcome = {
    diagnostics: finding ? argumentDiagnostics(site, terms, finding) : [],
    unchecked: undefined,
  };
  if (finding && isErased(finding.callable)) outcome.unchecked = "the handler's parameters are not known";
  else if (shapes.open && (args.rest || !site.rule.callback)) outcome.unchecked = "a spread has an unknown length";
  else if (shapes.known.some(({ kind }, index) => kind === "any" && isTyped(finding?.callable, index)))
    outcome.unchecked = "an argument's type is not known";
  return outcome;
}
