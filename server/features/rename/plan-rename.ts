import * as ts from "typescript/ast";
import type { View } from "../../analysis/index/name-index.js";
import type { Entry } from "../../analysis/index/records.js";
import { nameKeysOf } from "../../analysis/sites/dialect.js";
import { spellingsOf } from "../../analysis/sites/structured-names.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { isTemplatePiece, placeOf } from "../../analysis/syntax/nodes.js";
import type { Place } from "../../analysis/syntax/place.js";
import { isInstalled } from "../../workspace/paths.js";
import { entriesOf, isObjectKey, type NameAtPosition, occurrencesWhere, tokenAt, viewsOf } from "../names/name-at.js";
import { occurrencesOf } from "../names/occurrences.js";
import { propertyUseOf } from "./key-uses.js";
import { listedOccurrences, rivalInList } from "./listed-names.js";
import { otherSpellingOfMessage } from "./message-spellings.js";
import { isFromPackage, writtenName } from "./name-sources.js";
import { planPartRename } from "./object-names.js";
import type { Plan, Refusal, Spelling } from "./plan.js";
import { planTypes } from "./plan-types.js";
import { relianceOnOldText } from "./value-uses.js";

/** All that spells a name, or why changing that would not be safe. Without `newName`, only the old name is judged. */
export function planRename(snapshot: Snapshot, found: NameAtPosition, newName?: string): Plan {
  if (newName?.trim() === "") return { reason: "a name cannot be empty or blank" };
  if (found.occurrences[0].name.parts) return planPartRename(snapshot, found, newName);
  const anchor = found.entries[0] ?? found.occurrences[0];
  // A rename that starts at a guess is confirmed by the user. Any other leaves guesses alone, and tells of them.
  const family = occurrencesOf(snapshot, [anchor]).filter(({ site }) => !site.guess || startsAtGuess(found));
  const views = viewsOf(snapshot, family);
  const { text } = anchor.name;
  const longer = longerPath(snapshot, views, text, text);
  if (longer) return longer;
  if (found.entries.length === 0) return { reason: "nothing in the workspace registers it" };
  if (isOfHost(snapshot, views, text)) return { reason: "the platform itself calls it by this name" };

  const method = family.find(({ name }) => name.member);
  if (method) {
    const { member, place } = method.name;
    return {
      reason: "it comes from the name of a service's method",
      place: member?.declaration ? placeOf(member.declaration) : place,
    };
  }

  const spellings = new Map<string, Spelling>();
  const listed = listedOccurrences(snapshot, family);
  const rival = rivalInList(snapshot, family, listed);
  if (rival)
    return { reason: "a list of allowed names also lets it through for another kind of call", place: rival.name.place };
  const written = family.filter((each) => !each.site.isRelayed && !followsEnum(snapshot, each, family));
  const typed = written.filter((each) => !nameKeysOf(each.site) && isOnlyInType(snapshot, each));
  for (const occurrence of [...written.filter((each) => !typed.includes(each)), ...listed]) {
    const spelling = spellingFor(snapshot, occurrence);
    if ("reason" in spelling) return spelling;
    spellings.set(`${spelling.place.file}:${spelling.place.start}`, spelling);
  }
  const changed = [...spellings.values()].map(({ place }) => place);
  const leftBehind = nameKeysOf(anchor.site) && otherSpellingOfMessage(snapshot, text, changed);
  if (leftBehind) return { reason: "it also stands in code that is not followed", place: leftBehind };
  const inTypes = planTypes(snapshot, family, typed, changed, newName);
  if ("reason" in inTypes) return inTypes;
  const isChanged = newName !== undefined && newName !== text;
  const refusal =
    sharing(snapshot, [...family, ...listed]) ??
    relianceOnOldText(snapshot, [...family, ...listed], changed) ??
    (isChanged ? (unfitName(snapshot, views, text, newName) ?? unfitForLink(family, newName)) : undefined);
  if (refusal) return refusal;
  const further = snapshot.codeOf(anchor.site.dialect).furtherSpellings?.(snapshot, family, newName) ?? [];
  if ("reason" in further) return further;
  return [
    ...spellings.values(),
    ...inTypes,
    ...further.map((place): Spelling => ({ kind: "string", place, quote: '"' })),
  ];
}

export function startsAtGuess({ occurrences }: NameAtPosition): boolean {
  return occurrences[0].site.guess !== undefined;
}

function spellingFor(snapshot: Snapshot, { site, name }: Entry): Spelling | Refusal {
  const place = name.spelling;
  if (place ? isInstalled(place.file) : isFromPackage(snapshot, { site, name })) {
    return { reason: "it is spelled in an installed package", place: name.place };
  }
  if (!place) {
    const isOwnName = site.rule.ownName && name.args.items[0]?.node === undefined;
    if (isOwnName) return { reason: "it is the function's own name", place: name.place };
    if (site.embedded) return { reason: "a reference is pieced together or holds escapes", place: name.place };
    const reason = isOnlyInType(snapshot, { site, name })
      ? "a type lists it, and that type cannot be changed"
      : "it is pieced together";
    return { reason, place: name.place };
  }
  if (snapshot.files.isSilent(place.file))
    return { reason: "it is spelled in a generated or ignored file, or outside the workspace", place };
  const token = tokenAt(snapshot, place);
  if (!token) return { kind: "string", place, quote: '"' };
  if (isTemplatePiece(token)) return { kind: "string", place, quote: "`" };
  const quote = ts.isStringLiteralLikeNode(token) ? token.getText().charAt(0) : undefined;
  if (isObjectKey(token) && !site.embedded) {
    const use = propertyUseOf(snapshot, token.parent.parent, name.text);
    if (use) return { reason: "its key is also used as a property", place: use };
    return { kind: "key", place: placeOf(token), quote, shorthand: ts.isShorthandPropertyAssignment(token.parent) };
  }
  return quote ? { kind: "string", place, quote } : { reason: "it is the name of a declaration", place };
}

/** A site whose name has an enum's type needs no edit where the rename changes that enum's member. */
function followsEnum(snapshot: Snapshot, { site, name }: Entry, family: readonly Entry[]): boolean {
  if (name.spelling || name.certainty === "certain") return false;
  if (!typeListing(snapshot, { site, name })?.enumerated) return false;
  return family.some(({ name: { spelling } }) => {
    const token = spelling && tokenAt(snapshot, spelling);
    return token !== undefined && ts.isEnumMember(token.parent);
  });
}

/** Whether a site has a name only because the type of its expression lists it. */
function isOnlyInType(snapshot: Snapshot, { site, name }: Entry): boolean {
  return !name.spelling && name.certainty !== "certain" && typeListing(snapshot, { site, name }) !== undefined;
}

/** The type of the name at a site, where it is a union of literals or an enum that holds this name. */
function typeListing({ types }: Snapshot, occurrence: Entry): ReturnType<Snapshot["types"]["literalsAt"]> {
  const written = writtenName(occurrence);
  const literals = written && types.literalsAt(written);
  return literals?.values.includes(occurrence.name.text) ? literals : undefined;
}

/** Another name that the same characters spell, wholly or in part, would be renamed along with this one. */
function sharing(snapshot: Snapshot, family: readonly Entry[]): Refusal | undefined {
  const members = new Set(family.map(({ name }) => name));
  const reason = "its spelling is shared with a name of another registry or table";
  const rival = family.flatMap((each) => entriesOf(snapshot, each)).find(({ name }) => !members.has(name));
  if (rival) return { reason, place: rival.name.place };
  const spellings = family.flatMap(({ name }) => name.spelling ?? []);
  const overlaps = ({ file, start, end }: Place): boolean =>
    spellings.some((each) => each.file === file && each.start < end && start < each.end);
  const calls = new Set(family.map(({ site }) => site.call));
  const sharer = occurrencesWhere(snapshot, (name) => !members.has(name) && spellingsOf(name).some(overlaps))
    .filter(({ site }) => !site.guess || family.some((each) => each.site.guess))
    // One call may ask several tables, and means the one that has the name.
    .find((each) => !(each.site.rule.probe && calls.has(each.site.call) && entriesOf(snapshot, each).length === 0));
  return sharer && { reason, place: sharer.name.place };
}

function unfitName(snapshot: Snapshot, views: readonly View[], oldName: string, newName: string): Refusal | undefined {
  const [view] = views;
  const malformed = view && snapshot.codeOf(view.dialect).nameRefusal?.(view.table, newName);
  if (malformed) return { reason: malformed };
  const [taken] = views.flatMap((each) => snapshot.names.entriesNamed(each, newName));
  if (taken) return { reason: `${JSON.stringify(newName)} is already registered`, place: taken.name.place };
  if (isOfHost(snapshot, views, newName)) return { reason: `${JSON.stringify(newName)} is built into the platform` };
  return longerPath(snapshot, views, newName, oldName);
}

function isOfHost(snapshot: Snapshot, views: readonly View[], name: string): boolean {
  return views.some(({ dialect }) => snapshot.codeOf(dialect).hostNames?.().all.has(name));
}

/** In a link, a name ends at the first character that is no letter, digit, `_`, `.` or `-`. */
function unfitForLink(family: readonly Entry[], newName: string): Refusal | undefined {
  const link = /[^\w.-]/.test(newName) ? family.find(({ site }) => site.stretch && !site.listing) : undefined;
  return link && { reason: 'a name in a link can hold only letters, digits, "_", "." and "-"', place: link.name.place };
}

/** Renaming from or to the start of a longer path would silently change what that path belongs to. */
function longerPath(snapshot: Snapshot, views: readonly View[], path: string, oldName: string): Refusal | undefined {
  for (const view of views) {
    for (const [table, { parentsIn, separators = "" }] of Object.entries(view.dialect.tables ?? {})) {
      if (parentsIn !== view.table) continue;
      const longer = snapshot.names
        .entries({ ...view, table })
        .find(({ name: { text } }) => text !== oldName && [...separators].some((mark) => text.startsWith(path + mark)));
      if (!longer) continue;
      const reason = `the longer path ${JSON.stringify(longer.name.text)} starts with ${JSON.stringify(path)}`;
      return { reason, place: longer.name.place };
    }
  }
  return undefined;
}
