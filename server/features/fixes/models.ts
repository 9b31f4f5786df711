// A new registration copies one that is there, its model, and stands beside it. The warning goes wherever it stands, so
// this decides whether the call is heard: a model has to be one that the call reaches, and that surely runs.

import * as ts from "typescript/ast";
import { reportOf } from "../../analysis/diagnostics/report.js";
import type { View } from "../../analysis/index/name-index.js";
import type { Entry, Site } from "../../analysis/index/records.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { enclosingFunction, hasSyntaxError } from "../../analysis/syntax/nodes.js";
import { isWithin } from "../../analysis/syntax/place.js";
import { isInstalled } from "../../workspace/paths.js";
import { surestOf } from "./provisos.js";

/** The registrations that one for `name` may stand beside: those of the usual form first, and of those the most alike. */
export function* modelsFor(snapshot: Snapshot, use: Site, view: View, name: string): Iterable<Entry> {
  const { names, files } = snapshot;
  const reached = names
    .entries(view)
    .filter(({ site }) => !site.isRelayed && !site.isForeign && !site.rule.service)
    .filter(({ site: { place } }) => place.file === use.place.file || !files.isTest(place.file))
    .filter(({ site }) => reaches(snapshot, use, site));
  const entries = reached.some(hasOwnAudience) ? ofSameAudience(snapshot, use, view, reached) : reached;
  const forms: Map<string, number> = new Map();
  for (const entry of entries) forms.set(formOf(entry), (forms.get(formOf(entry)) ?? 0) + 1);
  const usage = (entry: Entry): number => forms.get(formOf(entry)) ?? 0;
  const likeness = ({ name: { text }, site: { place } }: Entry): number => {
    let shared = 0;
    while (shared < name.length && text[shared] === name[shared]) shared++;
    return shared + (place.file === use.place.file ? 0.5 : 0);
  };
  const models = surestOf(snapshot, entries).sort(
    (a, b) => usage(b) - usage(a) || likeness(b) - likeness(a) || b.name.place.start - a.name.place.start,
  );
  for (const model of models) if (canBeCopied(snapshot, model, use)) yield model;
}

export function isOfOneRegistry(snapshot: Snapshot, { reach, dialect }: View): boolean {
  return (reach.untraced ? snapshot.names.registries(dialect) : reach.origins).length === 1;
}

export function reaches(snapshot: Snapshot, use: Site, registration: Site): boolean {
  const isHeard = registration.rule.hears?.includes(use.method) ?? true;
  return isHeard && (snapshot.codeOf(use.dialect).registration?.reaches?.(snapshot, use, registration) ?? true);
}

function canBeCopied(snapshot: Snapshot, model: Entry, use: Site): boolean {
  const { site, name } = model;
  const { file } = site.place;
  const view = snapshot.names.viewOf(site);
  if (!view || !isOfOneRegistry(snapshot, view) || hasSyntaxError(site.call)) return false;
  if (!snapshot.files.contains(file) || snapshot.files.isSilent(file) || isInstalled(file)) return false;
  // A relay registers only when, and as often as, its callers ask. A listener for one time hears only the first call.
  if (site.relay || /once/i.test(site.method) || (site.rule.when && site.rule.compared === undefined)) return false;
  if (!site.rule.decorator && runsTooLate(site, use)) return false;
  // A mention may be of a table of values, for which there is nothing to go by.
  if (use.role !== "call" && snapshot.callables.of(model).kind === "unknown") return false;
  // What makes the model a duplicate, such as a function that runs twice, would make the copy one too.
  return !reportOf(snapshot, file).diagnostics.some(
    ({ code, place }) => code === "duplicate-name" && isWithin(place, name.place),
  );
}

/** Listeners for all messages and classes of handlers share a table, although each may be another page or service. */
function hasOwnAudience({ site: { rule } }: Entry): boolean {
  return rule.compared !== undefined || rule.decorator !== undefined;
}

function audienceOf(entry: Entry): ts.Node | undefined {
  const { call, rule } = entry.site;
  return rule.decorator ? ts.findAncestor(call, ts.isClassLikeDeclaration) : hasOwnAudience(entry) ? call : undefined;
}

/** The entries of those who hear other names from the same sender, or else of the only one who listens at all. */
function ofSameAudience(snapshot: Snapshot, use: Site, view: View, entries: readonly Entry[]): Entry[] {
  const sendersOf = ({ name }: Entry): Site[] => snapshot.names.uses(view, "call", name.text);
  const senderOf = ({ place, steps }: Site): string =>
    `${place.file}:${steps[0]?.call.expression.getText().replace(/\.\w+$/, "")}`;
  const isProof = (entry: Entry): boolean => sendersOf(entry).some((each) => senderOf(each) === senderOf(use));
  const proven = new Set(entries.filter(isProof).map(audienceOf));
  if (proven.size > 0) return entries.filter((entry) => proven.has(audienceOf(entry)));
  return new Set(entries.map(audienceOf)).size === 1 ? [...entries] : entries.filter((each) => !hasOwnAudience(each));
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
