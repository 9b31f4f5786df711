import { nearest, unknownNameMessage } from "../../../shared/analysis.js";
import type { Diagnostic } from "../model.js";
import type { View } from "../name-index.js";
import type { IndexedSite, NameUse } from "../sites/records.js";
import { type CheckContext, diagnostic, isWithin } from "./context.js";

/** Why a name that no entry has may be registered all the same, and whether even a near miss must pass. */
export function opennessOf(
  { indexer }: CheckContext,
  view: View,
  name: string,
): { reason: string; quiet: boolean } | undefined {
  const { names, workspace } = indexer;
  const openings = names.openings(view, name);
  const isMeant = openings.some(({ parts, quiet }) => quiet || parts.length === 1);
  if (openings[0]) return { reason: `the registry is open: ${openings[0].reason}`, quiet: isMeant };
  const { origins, untraced } = view.reach;
  if (origins.some(({ foreign }) => foreign))
    return { reason: "the registry comes from an installed package", quiet: false };
  const isOutside = origins.some(
    ({ creation }) => creation && !workspace.contains(creation.node.getSourceFile().fileName),
  );
  if (isOutside || (untraced && view.definition.registry && names.registries(view.definition).length === 0)) {
    return { reason: "the registry is made outside the workspace", quiet: false };
  }
  return undefined;
}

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
  const isGuarded = names
    .uses(view, "mention", name.text)
    .some((other) => other.rule.probe && other.place.file === site.place.file);
  if (isGuarded) return "the code asks first whether the name is registered";
  const openness = opennessOf(context, view, name.text);
  if (openness?.quiet) return openness.reason;
  const entries = names.entries(view);
  const suggestion = nearest(
    name.text,
    entries.map((entry) => entry.name.text),
  );
  if (openness && suggestion === undefined) return openness.reason;
  const severity = openness || (someKnown && name.certainty === "declared") ? "warning" : "error";
  const suggested = entries.find((entry) => entry.name.text === suggestion);
  const found = diagnostic("unknown-name", severity, name.place, unknownNameMessage(name.text, suggestion), suggested);
  const isSpelledHere = name.spelling && isWithin(name.spelling, site.place);
  return suggestion !== undefined && isSpelledHere
    ? { ...found, suggestion: { place: name.spelling, text: suggestion } }
    : found;
}
