import { nearest, unknownNameMessage, within } from "../../../shared/analysis.js";
import { calleesOf, defaultTable } from "../dialects/dialect.js";
import type { Diagnostic } from "../model.js";
import type { View } from "../name-index.js";
import type { IndexedSite, NameUse } from "../sites/records.js";
import { type CheckContext, diagnostic, isWithin } from "./context.js";
import { opennessOf } from "./openness.js";

/** For a name that no entry has: a diagnostic, or the reason why there is none. */
export function checkUnknownName(
  context: CheckContext,
  site: IndexedSite,
  view: View,
  name: NameUse,
  someKnown: boolean,
): Diagnostic | string {
  const { names } = context.indexer;
  if (someKnown && name.certainty === "loose") return "the name is one of several";
  if (name.certainty === "loose" && site.partial) return "the name is computed";
  // A platform's typed wrapper lists the channels of both directions in one union.
  if (someKnown && name.certainty === "declared" && !view.definition.strict) return "the name is one of several";
  const mentions = names.uses(view, "mention", name.text);
  if (mentions.some((other) => other.rule.probe && other.place.file === site.place.file)) {
    return "the code asks first whether the name is registered";
  }
  if (site.listing && !site.listing.declares && names.isDeclared(view, name.text)) {
    return "it is reported where it is declared";
  }
  const openness = opennessOf(context, view, name.text, site);
  if (openness?.quiet) return openness.reason;
  const known = names.namesIn(view);
  const suggestion = nearest(name.text, openness ? known.filter((each) => isSlip(name.text, each)) : known);
  if (openness && suggestion === undefined) return openness.reason;
  const misplaced = openness ? undefined : inOtherTable(context, site, view, name);
  if (misplaced) return misplaced;
  const severity = openness || (someKnown && name.certainty === "declared") ? "warning" : "error";
  const [suggested] = suggestion === undefined ? [] : names.entriesNamed(view, suggestion);
  const hint = site.listing?.declares ? "it is declared here, but nothing registers it" : view.definition.hint;
  const message = unknownNameMessage(name.text, suggestion) + (hint && suggestion === undefined ? `; ${hint}` : "");
  const found = diagnostic("unknown-name", severity, name.place, message, suggested);
  const isSpelledHere = name.spelling && isWithin(name.spelling, site.place);
  return suggestion !== undefined && isSpelledHere
    ? { ...found, suggestion: { place: name.spelling, text: suggestion } }
    : found;
}

/** Where unseen names exist, two edits already lead from one real name to another, and so does a changed number. */
function isSlip(name: string, known: string): boolean {
  const withoutDigits = (text: string): string => text.replace(/\d+/g, "0");
  return within(name.toLowerCase(), 0, known.toLowerCase(), 0, 1) && withoutDigits(name) !== withoutDigits(known);
}

function inOtherTable({ indexer }: CheckContext, site: IndexedSite, view: View, name: NameUse): Diagnostic | undefined {
  const { definition } = view;
  const tables = definition.registry ? [] : Object.keys(definition.tables ?? {});
  const [entry] = tables.flatMap((table) => indexer.names.entriesNamed({ ...view, table }, name.text));
  if (!entry) return undefined;
  const calleeFor = (role: IndexedSite["role"], table: string): string | undefined =>
    definition.sites
      .filter((rule) => rule.role === role && (rule.table ?? defaultTable) === table)
      .flatMap(calleesOf)[0];
  const [has, needs] = [entry.site.table, site.table].map((table) => calleeFor("registration", table));
  const reaches = calleeFor("call", entry.site.table);
  const message = `${JSON.stringify(name.text)} is registered with ${has}${reaches ? `, which ${reaches} reaches` : ""}, but this ${site.method} needs ${needs}`;
  return diagnostic("unknown-name", "error", name.place, message, entry);
}

/** The host refuses some places in a `package.json` a name that the file does not also declare. */
export function checkDeclared({ indexer: { names } }: CheckContext, site: IndexedSite, view: View): Diagnostic[] {
  const [name] = site.listing?.needsDeclaration ? site.names : [];
  if (!name || names.isDeclared(view, name.text)) return [];
  const [entry] = names.entriesNamed(view, name.text);
  const where = view.definition.manifest?.names.find(({ declares }) => declares)?.path.replace(/\.[^.]*$/, "");
  const message = `${JSON.stringify(name.text)} is registered, but ${where} does not declare it`;
  return entry ? [diagnostic("unknown-name", "error", name.place, message, entry)] : [];
}
