import { isInstalled, isJavaScript } from "../../../workspace/paths.js";
import type { Analysis } from "../../analysis.js";
import type { CheckContext } from "../../checks/context.js";
import type { Diagnostic } from "../../model.js";
import type { View } from "../../name-index.js";
import { asPassed } from "../../sites/positions.js";
import type { IndexedEntry, IndexedSite } from "../../sites/records.js";
import { contains, enclosingFunction, hasSyntaxError } from "../../syntax/nodes.js";
import { indentationAt, lineBreakOf, type NamingEdit, usualQuote } from "./edits.js";
import { parametersSource } from "./handler-source.js";
import { handlerHole, nameHole, type Slot, slotBeforeCall, slotBesideCall, slotInTable } from "./registration-slots.js";

/** The registrations that would each make one of an `unknown-name` diagnostic's names known. */
export function registrationEdits(
  analysis: Analysis,
  { code, place }: Diagnostic,
): { name: string; edit: NamingEdit }[] {
  if (code !== "unknown-name") return [];
  return analysis.ask((context) => {
    const { names, workspace } = context.indexer;
    return (context.indexer.indexOf(place.file)?.sites ?? []).flatMap((site) => {
      const asked = site.names.filter((name) => name.place.start === place.start && name.place.end === place.end);
      const view = asked.length > 0 && !site.embedded && !hasSyntaxError(site.call) ? names.viewOf(site) : undefined;
      if (!view || !isOfOneRegistry(context, view)) return [];
      return asked.flatMap(({ text: name }) => {
        const slot =
          name && names.entriesNamed(view, name).length === 0 ? slotFor(context, site, view, name) : undefined;
        if (!slot) return [];
        const { file } = slot.place;
        const parameters = parametersSource(context, site, view, slot.injected ?? 0, !isJavaScript(file));
        return [{ name, edit: fill(slot, parameters, workspace.text(file) ?? "") }];
      });
    });
  });
}

function isOfOneRegistry({ indexer }: CheckContext, { reach, definition }: View): boolean {
  return (reach.untraced ? indexer.names.registries(definition) : reach.origins).length === 1;
}

function slotFor(context: CheckContext, site: IndexedSite, view: View, name: string): Slot | undefined {
  const { names, workspace } = context.indexer;
  const likeness = ({ name: { text }, site: { place } }: IndexedEntry): number => {
    let shared = 0;
    while (shared < name.length && text[shared] === name[shared]) shared++;
    return shared + (place.file === site.place.file ? 0.5 : 0);
  };
  const models = names
    .entries(view)
    .toSorted((a, b) => likeness(b) - likeness(a) || b.name.place.start - a.name.place.start);
  for (const model of models) {
    const modelView = names.viewOf(model.site);
    if (!modelView || !isOfOneRegistry(context, modelView) || hasSyntaxError(model.site.call)) continue;
    if (runsTooLate(model.site, site)) continue;
    // A mention may be of a table of values, for which there is nothing to go by.
    if (site.role !== "call" && context.callables.of(model).kind === "unknown") continue;
    const isAlone = model.site.names.length === 1;
    const slot = slotInTable(context, model, name) ?? (isAlone ? slotBesideCall(model, name) : undefined);
    if (!slot || !workspace.contains(slot.place.file) || isInstalled(slot.place.file)) continue;
    // A wrapper may keep the injected parameters to itself, unless it hands the function on as it is.
    const handler = model.name.handler && asPassed(model.name.handler).node;
    const isHandedOn = model.site.steps.length === 1 || (handler && contains(model.site.call, handler));
    return { ...slot, injected: isHandedOn ? model.site.rule.injected : 0 };
  }
  return site.role === "call" ? slotBeforeCall(site, name) : undefined;
}

function runsTooLate(registration: IndexedSite, use: IndexedSite): boolean {
  return (
    registration.place.file === use.place.file &&
    registration.place.end > use.place.end &&
    enclosingFunction(registration.call) === enclosingFunction(use.call)
  );
}

function fill({ place, pieces, name, quote }: Slot, parameters: string, text: string): NamingEdit {
  const newLine = pieces.find((piece) => typeof piece === "string" && /^\r?\n/.test(piece)) as string | undefined;
  const margin = /^\r?\n[ \t]*/.exec(newLine ?? "")?.[0] ?? lineBreakOf(text) + indentationAt(text, place.start);
  const step = /^(?:\t| {2,4})(?=[^\s*])/m.exec(text)?.[0] ?? "  ";
  const mark = usualQuote(text);
  const handler = `(${parameters}) => {${margin}${step}throw new Error(${mark}Not implemented${mark});${margin}}`;
  const sources = pieces.map((piece) => (piece === handlerHole ? handler : piece === nameHole ? "" : piece));
  const at = pieces.indexOf(nameHole);
  const [before, after] = [sources.slice(0, at).join(""), sources.slice(at).join("")];
  return { place, before: before + (quote ?? ""), name, quote, after: (quote ?? "") + after };
}
