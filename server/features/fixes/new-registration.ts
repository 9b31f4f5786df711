import * as ts from "typescript/ast";
import type { Diagnostic } from "../../analysis/diagnostics/kind.js";
import { asPassed } from "../../analysis/flow/aliases.js";
import type { View } from "../../analysis/index/name-index.js";
import type { Entry, Site } from "../../analysis/index/records.js";
import { nameKeysOf } from "../../analysis/sites/dialect.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { indentationAt, lineBreakOf, type NamingEdit, usualQuote } from "../../analysis/syntax/edits.js";
import { contains, enclosingFunction, hasSyntaxError } from "../../analysis/syntax/nodes.js";
import { isInstalled, isJavaScript } from "../../workspace/paths.js";
import { parametersSource } from "./handler-source.js";
import { handlerHole, nameHole, type Slot, slotBeforeCall, slotBesideCall, slotInTable } from "./registration-slots.js";

/** The registrations that would each make one of an `unknown-name` diagnostic's names known. */
export function registrationEdits(
  snapshot: Snapshot,
  { code, place }: Diagnostic,
): { name: string; edit: NamingEdit }[] {
  if (code !== "unknown-name") return [];
  const { names, files } = snapshot;
  return (snapshot.names.indexOf(place.file)?.sites ?? []).flatMap((site) => {
    const asked = site.names.filter((name) => name.place.start === place.start && name.place.end === place.end);
    const view = asked.length > 0 && !site.embedded && !hasSyntaxError(site.call) ? names.viewOf(site) : undefined;
    if (!view || !isOfOneRegistry(snapshot, view)) return [];
    return asked.flatMap(({ text: name, parts }) => {
      const slot =
        name && !parts && names.entriesNamed(view, name).length === 0 ? slotFor(snapshot, site, view, name) : undefined;
      if (!slot) return [];
      const { file } = slot.place;
      const isTyped = !isJavaScript(files.embedded(file)?.extension ?? file);
      const parameters = parametersSource(snapshot, site, view, slot.injected ?? 0, isTyped);
      return [{ name, edit: fill(slot, parameters, files.code(file)) }];
    });
  });
}

function isOfOneRegistry(snapshot: Snapshot, { reach, dialect }: View): boolean {
  return (reach.untraced ? snapshot.names.registries(dialect) : reach.origins).length === 1;
}

function slotFor(snapshot: Snapshot, site: Site, view: View, name: string): Slot | undefined {
  const { names, files } = snapshot;
  const likeness = ({ name: { text }, site: { place } }: Entry): number => {
    let shared = 0;
    while (shared < name.length && text[shared] === name[shared]) shared++;
    return shared + (place.file === site.place.file ? 0.5 : 0);
  };
  const entries: Entry[] = names.entries(view).filter((entry) => !entry.site.isRelayed);
  const forms: Map<string, number> = new Map();
  for (const entry of entries) forms.set(formOf(entry), (forms.get(formOf(entry)) ?? 0) + 1);
  const usage = (entry: Entry): number => forms.get(formOf(entry)) ?? 0;
  const models = entries.toSorted(
    (a, b) => usage(b) - usage(a) || likeness(b) - likeness(a) || b.name.place.start - a.name.place.start,
  );
  for (const model of models) {
    const modelView = names.viewOf(model.site);
    if (
      !modelView ||
      model.site.isForeign ||
      model.site.rule.when ||
      model.site.rule.decorator ||
      model.site.rule.compared !== undefined ||
      !isOfOneRegistry(snapshot, modelView) ||
      hasSyntaxError(model.site.call)
    )
      continue;
    if (runsTooLate(model.site, site)) continue;
    // A mention may be of a table of values, for which there is nothing to go by.
    if (site.role !== "call" && snapshot.callables.of(model).kind === "unknown") continue;
    const isAlone = model.site.names.length === 1;
    const slot = slotInTable(snapshot, model, name) ?? (isAlone ? slotBesideCall(model, name) : undefined);
    if (!slot || !files.contains(slot.place.file) || isInstalled(slot.place.file)) continue;
    // A wrapper may keep the injected parameters to itself, unless it hands the function on as it is.
    const handler = model.name.handler && asPassed(model.name.handler).node;
    const isHandedOn = model.site.steps.length === 1 || (handler && contains(model.site.call, handler));
    return { ...slot, injected: isHandedOn ? model.site.rule.injected : 0 };
  }
  return site.role === "call" && !nameKeysOf(site) ? slotBeforeCall(site, name) : undefined;
}

/** How a registration is written: as one name of a table, or as a call of a certain method or wrapper. */
function formOf({ site: { names, call, method } }: Entry): string {
  if (names.length > 1) return "a table";
  const callee = call.expression;
  if (callee && ts.isPropertyAccessExpression(callee)) return callee.name.text;
  return callee && ts.isIdentifier(callee) ? callee.text : method;
}

function runsTooLate(registration: Site, use: Site): boolean {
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
