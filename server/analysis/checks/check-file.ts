import type * as ts from "typescript/ast";
import { anyShape } from "../../../shared/analysis.js";
import { checkInspections } from "../inspection/check.js";
import { unreflectable } from "../lowering/build-edits.js";
import type { FileReport, Place } from "../model.js";
import { byPlace } from "../name-index.js";
import { afterName } from "../sites/positions.js";
import type { FileIndex } from "../sites/records.js";
import { hasSyntaxError } from "../syntax/nodes.js";
import { argumentShape } from "../types/argument-shapes.js";
import { checkUse } from "./check-use.js";
import type { CheckContext } from "./context.js";
import { checkDuplicate } from "./duplicate-name.js";
import { checkReferences } from "./references.js";
import { settle } from "./settle.js";
import { checkUnused } from "./unused-name.js";

export function checkFile(context: CheckContext, file: string, index: FileIndex): FileReport {
  const { names, reflections, workspace } = context.indexer;
  const config = workspace.configOf(file);
  context.indexer.types.prefetch(argumentsToAskAbout(context, index));
  const diagnostics = reflections.in(file).flatMap(({ subject }) => unreflectable(subject, reflections.lower(subject)));
  diagnostics.push(...checkInspections(context, file));
  const calls = new Map<ts.Node, { place: Place; reason: string | undefined }>();
  const registrations = new Set<string>();
  for (const site of index.sites) {
    const view = names.viewOf(site);
    // The sites of a wrapper that is called are at its callers.
    if (!view || site.embedded || (site.forward && site.names.length === 0 && names.isCalled(site.forward))) continue;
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
    if (!view) continue;
    const duplicate = checkDuplicate(context, entry, view);
    if (duplicate) diagnostics.push(duplicate);
    if (entry.site.rule.references !== undefined && !hasSyntaxError(entry.site.call)) {
      diagnostics.push(...checkReferences(context, entry.site, view, entry.name.args, [entry]).diagnostics);
    }
    if ((config?.severity?.["unused-name"] ?? "off") !== "off") diagnostics.push(...checkUnused(context, entry, view));
  }
  const distinct = new Map(diagnostics.map((each) => [`${each.place.start}:${each.place.end}:${each.message}`, each]));
  return {
    diagnostics: settle([...distinct.values()], workspace.text(file) ?? "", config).sort((a, b) =>
      byPlace(a.place, b.place),
    ),
    registrations: registrations.size,
    calls: calls.size,
    openings: index.openings
      .filter(({ parts, unlessCalled }) => parts.length > 1 && !(unlessCalled && names.isCalled(unlessCalled)))
      .filter((opening) => names.reachOf(opening))
      .map(({ place, parts, reason }) => ({
        place,
        reason: `${reason}, which opens ${JSON.stringify(parts.join("*").replace(/\*+/g, "*"))}`,
      })),
    unchecked: [...calls.values()].flatMap(({ place, reason }) => (reason === undefined ? [] : [{ place, reason }])),
  };
}

/** The arguments in a file that are not literals. One round trip gets the types of them all. */
export function argumentsToAskAbout({ indexer }: CheckContext, index: FileIndex): ts.Node[] {
  const wanted: ts.Node[] = [];
  const collect = (node: ts.Node): typeof anyShape => {
    wanted.push(node);
    return anyShape;
  };
  for (const site of index.sites) {
    const view = site.role === "call" && site.rule.references === undefined ? indexer.names.viewOf(site) : undefined;
    if (!view || !site.names.some(({ text }) => indexer.names.entriesNamed(view, text).length > 0)) continue;
    for (const term of site.args.items.slice(afterName(site.rule))) argumentShape(indexer.evaluation, term, collect);
  }
  return wanted;
}
