import * as ts from "typescript/ast";
import { spellingsOf, textInPart } from "../../analysis/sites/structured-names.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { isWithin } from "../../analysis/syntax/place.js";
import { isInstalled } from "../../workspace/paths.js";
import { isObjectKey, type NameAtPosition, occurrencesWhere, tokenAt, viewsOf } from "../names/name-at.js";
import { occurrencesOf } from "../names/occurrences.js";
import type { Plan, Spelling } from "./plan.js";

/** Which of the strings in an object name is at the position. It is -1 for none. */
function partIndex({ occurrences: [{ name }], place }: NameAtPosition): number {
  return (name.parts ?? []).findIndex(({ spelling }) => spelling && isWithin(place, spelling));
}

/** The text that a rename replaces: the name, or in an object name the string at the position. */
export function renamedText(found: NameAtPosition): string {
  const { text, parts } = found.occurrences[0].name;
  const part = parts?.[partIndex(found)];
  return part ? text.slice(part.prefix.length, text.length - part.suffix.length) : text;
}

/** All that spells one string of an object name, or why changing that would not be safe. */
export function planPartRename(snapshot: Snapshot, found: NameAtPosition, newText?: string): Plan {
  const index = partIndex(found);
  const [anchor] = found.occurrences;
  const part = anchor.name.parts?.[index];
  if (!part) return { reason: "it is pieced together" };
  if (found.entries.length === 0) return { reason: "nothing in the workspace registers it" };
  const family = occurrencesOf(snapshot, [anchor]).filter(({ site }) => !site.isRelayed);
  const spellings = new Map<string, Spelling>();
  for (const { name } of family) {
    const place = name.parts?.[index]?.spelling;
    const token = place && !isInstalled(place.file) ? tokenAt(snapshot, place) : undefined;
    if (!place || !token || !ts.isStringLiteralLikeNode(token) || isObjectKey(token))
      return { reason: "it is not written as a string of the workspace", place: name.place };
    spellings.set(`${place.file}:${place.start}`, { kind: "string", place, quote: token.getText().charAt(0) });
  }
  const [sharer] = occurrencesWhere(snapshot, (name) => {
    const own = name.text === anchor.name.text ? name.parts?.[index]?.spelling : undefined;
    // A name that is pieced together from the same text may take it from the same constant.
    const isPieced = name.parts ? name.parts.some(({ spelling }) => !spelling) : !name.spelling;
    if (isPieced && !own && name.text.includes(renamedText(found))) return true;
    return spellingsOf(name).some((place) => place !== own && spellings.has(`${place.file}:${place.start}`));
  }).filter(({ site }) => !site.isRelayed);
  if (sharer) return { reason: "another name may share its spelling", place: sharer.name.place };
  if (newText === undefined || newText === renamedText(found)) return [...spellings.values()];
  const whole = part.prefix + newText + part.suffix;
  if (!textInPart(part, whole)) return { reason: "a string in a name cannot be empty or hold a single quote" };
  const [taken] = viewsOf(snapshot, family).flatMap((view) => snapshot.names.entriesNamed(view, whole));
  return taken ? { reason: `${whole} is already registered`, place: taken.name.place } : [...spellings.values()];
}
