import type * as ts from "typescript/ast";
import { anyShape } from "../../../shared/analysis.js";
import { unreflectable } from "../lowering/build-edits.js";
import type { Diagnostic, FileReport, Place } from "../model.js";
import { MultiMap } from "../multimap.js";
import { byPlace, type View } from "../name-index.js";
import type { FileIndex, IndexedEntry, IndexedSite } from "../sites/records.js";
import { hasSyntaxError } from "../syntax/nodes.js";
import { argumentShape } from "../types/argument-shapes.js";
import type { Terms } from "../values/value.js";
import { argumentDiagnostics, judgeEntries } from "./arguments.js";
import { handedArguments, shapesOf } from "./call-arguments.js";
import type { CheckContext } from "./context.js";
import { checkDuplicate } from "./duplicate-name.js";
import { checkUnknownName } from "./unknown-name.js";

interface Outcome {
  readonly diagnostics: Diagnostic[];
  /** Why the call, or a part of it, could not be checked. */
  unchecked: string | undefined;
}

export function checkFile(context: CheckContext, file: string, index: FileIndex): FileReport {
  const { names, reflections } = context.indexer;
  prefetchArguments(context, index);
  const diagnostics = reflections.in(file).flatMap(({ subject }) => unreflectable(subject, reflections.lower(subject)));
  const calls = new Map<ts.Node, { place: Place; reason: string | undefined }>();
  const registrations = new Set<string>();
  for (const site of index.sites) {
    const view = names.viewOf(site);
    // The sites of a wrapper that is called are at its callers.
    if (!view || (site.forward && site.names.length === 0 && names.isCalled(site.forward))) continue;
    if (site.role === "registration") {
      for (const { text } of site.names.length > 0 ? site.names : [{ text: "" }])
        registrations.add(`${site.call.end}:${text}`);
    } else if (site.role !== "removal" && !site.rule.probe) {
      const outcome = checkUse(context, site, view);
      diagnostics.push(...outcome.diagnostics);
      if (site.role === "call")
        calls.set(site.call, { place: site.namePlace, reason: calls.get(site.call)?.reason ?? outcome.unchecked });
    }
  }
  for (const entry of names.entriesIn(index)) {
    const view = names.viewOf(entry.site);
    const duplicate = view && checkDuplicate(context, entry, view);
    if (duplicate) diagnostics.push(duplicate);
  }
  const distinct = new Map(diagnostics.map((each) => [`${each.place.start}:${each.place.end}:${each.message}`, each]));
  return {
    diagnostics: [...distinct.values()].sort((a, b) => byPlace(a.place, b.place)),
    registrations: registrations.size,
    calls: calls.size,
    unchecked: [...calls.values()].flatMap(({ place, reason }) => (reason === undefined ? [] : [{ place, reason }])),
  };
}

/** One round trip gets the types of all the arguments in the file that are not literals. */
function prefetchArguments({ indexer }: CheckContext, index: FileIndex): void {
  const wanted: ts.Node[] = [];
  const collect = (node: ts.Node): typeof anyShape => {
    wanted.push(node);
    return anyShape;
  };
  for (const site of index.sites) {
    const view = site.role === "call" && site.rule.references === undefined ? indexer.names.viewOf(site) : undefined;
    if (!view || !site.names.some(({ text }) => indexer.names.entriesNamed(view, text).length > 0)) continue;
    for (const term of handedArguments(site, site.args).items) argumentShape(indexer.evaluation, term, collect);
  }
  indexer.types.prefetch(wanted);
}

function checkUse(context: CheckContext, site: IndexedSite, view: View): Outcome {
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
  if (site.role !== "call" || site.partial || site.rule.references !== undefined || hasSyntaxError(site.call))
    return outcome;
  for (const args of byArguments.keys()) {
    const terms = handedArguments(site, args);
    const shapes = shapesOf(context, terms);
    const finding = judgeEntries(context, view, byArguments.get(args), shapes);
    if (!finding) continue;
    outcome.diagnostics.push(...argumentDiagnostics(site, terms, finding));
    if (finding.callable.kind === "unknown") outcome.unchecked ??= "the handler's parameters are not known";
    else if (shapes.open) outcome.unchecked ??= "a spread has an unknown length";
    else if (shapes.known.some(({ kind }) => kind === "any")) outcome.unchecked ??= "an argument's type is not known";
  }
  if (outcome.diagnostics.length > 0) outcome.unchecked = undefined;
  return outcome;
}
