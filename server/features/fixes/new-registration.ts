import type { Diagnostic } from "../../analysis/diagnostics/kind.js";
import { asPassed } from "../../analysis/flow/aliases.js";
import type { View } from "../../analysis/index/name-index.js";
import type { Entry, Name, Site } from "../../analysis/index/records.js";
import { nameKeysOf } from "../../analysis/sites/dialect.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { type Edit, indentationAt, lineBreakOf } from "../../analysis/syntax/edits.js";
import { contains, hasSyntaxError } from "../../analysis/syntax/nodes.js";
import { isInstalled, isJavaScript } from "../../workspace/paths.js";
import { slotInComparison } from "./comparison-slots.js";
import { decoratedMethodEdits } from "./decorated-method.js";
import { occurrencesUnder, spelled } from "./fix.js";
import { parametersSource } from "./handler-source.js";
import { additionsFor } from "./list-addition.js";
import { isOfOneRegistry, modelsFor, reaches } from "./models.js";
import {
  failure,
  handlerHole,
  indentationStep,
  nameHole,
  type Slot,
  slotBeforeCall,
  slotBesideCall,
  slotInTable,
} from "./registration-slots.js";

/** The edits that register a name. The first writes the new code, and the others what that needs, such as an import. */
export interface Registration {
  readonly name: string;
  readonly edits: readonly [Edit, ...Edit[]];
  /** Whether they also add the name to a list of allowed names, which would stop the call. */
  readonly allows: boolean;
}

/** The registrations that would each make one of an `unknown-name` diagnostic's names known. */
export function registrationEdits(snapshot: Snapshot, diagnostic: Diagnostic): Registration[] {
  const { names, files } = snapshot;
  const occurrences = occurrencesUnder(snapshot, diagnostic).map((each) => ({
    ...each,
    additions: additionsFor(snapshot, each),
  }));
  // A wrapper may choose by a list between two ways. The name is then meant for the one that it already takes.
  const unhindered = occurrences.filter(({ name, additions }) => !name.skipped && additions.length === 0);
  return (unhindered.length > 0 ? unhindered : occurrences).flatMap(({ site, name, additions }): Registration[] => {
    const view = site.embedded || site.guess || hasSyntaxError(site.call) ? undefined : names.viewOf(site);
    if (!view || !isFree(snapshot, view, name.text) || !additions.every((each) => each !== undefined)) return [];
    const [first, ...others] = editsFor(snapshot, site, view, name) ?? [];
    if (!first || isInstalled(first.place.file) || files.isSilent(first.place.file)) return [];
    return [{ name: name.text, edits: [first, ...others, ...additions.map(spelled)], allows: additions.length > 0 }];
  });
}

/** Whether one registry is meant, and the application may give it this name. */
function isFree(snapshot: Snapshot, view: View, name: string): boolean {
  const code = snapshot.codeOf(view.dialect);
  if (!name || code.nameRefusal?.(view.table, name) || code.hostNames?.().misspelledAs(name)) return false;
  return isOfOneRegistry(snapshot, view) && snapshot.names.entriesNamed(view, name).length === 0;
}

function editsFor(snapshot: Snapshot, use: Site, view: View, name: Name): Edit[] | undefined {
  const { files } = snapshot;
  const { foreignEdits } = snapshot.codeOf(use.dialect).registration ?? {};
  if (foreignEdits) return foreignEdits(snapshot, use, name.text);
  const parametersIn = (file: string, injected = 0): string =>
    parametersSource(
      snapshot,
      { site: use, name },
      view,
      injected,
      !isJavaScript(files.embedded(file)?.extension ?? file),
    );
  const filled = (slot: Slot | undefined): Edit[] | undefined =>
    slot && !name.parts
      ? [fill(slot, parametersIn(slot.place.file, slot.injected), files.code(slot.place.file))]
      : undefined;
  for (const model of modelsFor(snapshot, use, view, name.text)) {
    const edits = model.site.rule.decorator
      ? decoratedMethodEdits(
          snapshot,
          model,
          use,
          name,
          parametersIn(model.site.place.file, model.site.rule.decorator.injected),
        )
      : filled(slotBeside(snapshot, model, use, name.text));
    if (edits) return edits;
  }
  const isOwnRegistrar = use.role === "call" && !nameKeysOf(use) && reaches(snapshot, use, use);
  return isOwnRegistrar ? filled(slotBeforeCall(use, name.text)) : undefined;
}

function slotBeside(snapshot: Snapshot, model: Entry, use: Site, name: string): Slot | undefined {
  const { site } = model;
  if (site.rule.compared !== undefined)
    return slotInComparison(snapshot, model, use, name) ?? slotInTable(snapshot, model, name);
  const slot =
    slotInTable(snapshot, model, name) ?? (site.names.length === 1 ? slotBesideCall(model, name) : undefined);
  // A wrapper may keep the injected parameters to itself, unless it hands the function on as it is.
  const handler = model.name.handler && asPassed(model.name.handler).node;
  const isHandedOn = site.steps.length === 1 || (handler && contains(site.call, handler));
  return slot && { ...slot, injected: isHandedOn ? site.rule.injected : 0 };
}

function fill({ place, pieces, name, quote }: Slot, parameters: string, text: string): Edit {
  const newLine = pieces.find((piece) => typeof piece === "string" && /^\r?\n/.test(piece)) as string | undefined;
  const margin = /^\r?\n[ \t]*/.exec(newLine ?? "")?.[0] ?? lineBreakOf(text) + indentationAt(text, place.start);
  const handler = `(${parameters}) => {${margin}${indentationStep(text)}${failure(text)}${margin}}`;
  const sources = pieces.map((piece) => (piece === handlerHole ? handler : piece === nameHole ? "" : piece));
  const at = pieces.indexOf(nameHole);
  const [before, after] = [sources.slice(0, at).join(""), sources.slice(at).join("")];
  return spelled({ place, before: before + (quote ?? ""), name, quote, after: (quote ?? "") + after });
}
