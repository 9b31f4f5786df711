import * as ts from "typescript/ast";
import { type NamingMethod, nameRefusal } from "../../../shared/analysis.js";
import { isInstalled } from "../../workspace/paths.js";
import type { Analysis } from "../analysis.js";
import type { Indexer } from "../indexer.js";
import type { Place } from "../model.js";
import type { View } from "../name-index.js";
import type { IndexedEntry } from "../sites/records.js";
import { placeOf } from "../syntax/nodes.js";
import { propertyUseOf } from "./key-uses.js";
import { entriesOf, isObjectKey, type NameAtPosition, occurrencesWhere, tokenAt, viewsOf } from "./name-at.js";
import { isFromPackage, piecesOf, writtenName } from "./name-sources.js";
import { occurrencesOf } from "./occurrences.js";

/** Characters that a rename replaces. The place of a key takes in its quotes. */
export type Spelling =
  | { readonly kind: "string"; readonly place: Place; readonly quote: string }
  | { readonly kind: "key"; readonly place: Place; readonly quote: string | undefined; readonly shorthand: boolean };

export interface Refusal {
  readonly reason: string;
  /** What stands in the way. */
  readonly place?: Place;
}

/** The tables whose names have a form, by the method that knows it. */
const namingMethods: ReadonlyMap<string, NamingMethod> = new Map([
  ["callsight/arguments", "provide"],
  ["callsight/options", "option"],
  ["callsight-tree/names", "method"],
  ["callsight-tree/objects", "define"],
]);

/** All that spells a name, or why changing that would not be safe. Without `newName`, only the old name is judged. */
export function planRename(analysis: Analysis, found: NameAtPosition, newName?: string): Spelling[] | Refusal {
  return analysis.ask(({ indexer }) => {
    const anchor = found.entries[0] ?? found.occurrences[0];
    const family = occurrencesOf(indexer, [anchor]);
    const views = viewsOf(indexer, family);
    const { text } = anchor.name;
    const longer = longerPath(indexer, views, text, text);
    if (longer) return longer;
    if (found.entries.length === 0) return { reason: "nothing in the workspace registers it" };

    const spellings = new Map<string, Spelling>();
    for (const occurrence of family) {
      if (followsEnum(indexer, occurrence, family)) continue;
      const spelling = spellingFor(indexer, occurrence);
      if ("reason" in spelling) return spelling;
      spellings.set(`${spelling.place.file}:${spelling.place.start}`, spelling);
    }
    const isChanged = newName !== undefined && newName !== text;
    const refusal = sharing(indexer, family) ?? (isChanged ? unfitName(indexer, views, text, newName) : undefined);
    return refusal ?? [...spellings.values()];
  });
}

function spellingFor(indexer: Indexer, { site, name }: IndexedEntry): Spelling | Refusal {
  const place = name.spelling;
  if (place ? isInstalled(place.file) : isFromPackage(indexer, { site, name })) {
    return { reason: "it is spelled in an installed package", place: name.place };
  }
  if (!place) {
    const isOwnName = site.rule.ownName && name.args.items[0]?.node === undefined;
    if (isOwnName) return { reason: "it is the function's own name", place: name.place };
    if (site.embedded) return { reason: "a reference is pieced together or holds escapes", place: name.place };
    return { reason: "it is pieced together, or comes from a type", place: name.place };
  }
  const token = tokenAt(indexer, place);
  if (!token) return { kind: "string", place, quote: '"' };
  const quote = ts.isStringLiteralLikeNode(token) ? token.getText().charAt(0) : undefined;
  if (isObjectKey(token) && !site.embedded) {
    const use = propertyUseOf(indexer, token, name.text);
    if (use) return { reason: "its key is also used as a property", place: use };
    return { kind: "key", place: placeOf(token), quote, shorthand: ts.isShorthandPropertyAssignment(token.parent) };
  }
  return quote ? { kind: "string", place, quote } : { reason: "it is the name of a declaration", place };
}

/** A site whose name has an enum's type needs no edit where the rename changes that enum's member. */
function followsEnum(indexer: Indexer, { site, name }: IndexedEntry, family: readonly IndexedEntry[]): boolean {
  if (name.spelling || name.certainty === "certain") return false;
  const written = writtenName({ site, name });
  const literals = written && indexer.types.literalsAt(written);
  if (!literals?.enumerated || !literals.values.includes(name.text)) return false;
  return family.some(({ name: { spelling } }) => {
    const token = spelling && tokenAt(indexer, spelling);
    return token !== undefined && ts.isEnumMember(token.parent);
  });
}

function sharing(indexer: Indexer, family: readonly IndexedEntry[]): Refusal | undefined {
  const members = new Set(family.map(({ name }) => name));
  const reason = "its spelling is shared with a name of another registry or table";
  const rival = family.flatMap((each) => entriesOf(indexer, each)).find(({ name }) => !members.has(name));
  if (rival) return { reason, place: rival.name.place };
  const spellings = family.flatMap(({ name }) => name.spelling ?? []);
  const overlaps = ({ file, start, end }: Place): boolean =>
    spellings.some((each) => each.file === file && each.start < end && start < each.end);
  const text = family[0]?.name.text ?? "";
  const pieced = occurrencesWhere(indexer, (name) => !members.has(name) && !name.spelling && name.text.includes(text));
  const whole = pieced.find((each) => piecesOf(indexer, each).some(overlaps));
  if (whole) return { reason: `it is also a piece of ${JSON.stringify(whole.name.text)}`, place: whole.name.place };
  const calls = new Set(family.map(({ site }) => site.call));
  const sharer = occurrencesWhere(indexer, (name) => !members.has(name) && !!name.spelling && overlaps(name.spelling))
    // One call may ask several tables, and means the one that has the name.
    .find((each) => !(each.site.rule.probe && calls.has(each.site.call) && entriesOf(indexer, each).length === 0));
  return sharer && { reason, place: sharer.name.place };
}

function unfitName(indexer: Indexer, views: readonly View[], oldName: string, newName: string): Refusal | undefined {
  if (newName === "") return { reason: "a name cannot be empty" };
  const [view] = views;
  const method = view && namingMethods.get(`${view.definition.name}/${view.table}`);
  const malformed = method && nameRefusal(method, newName);
  if (malformed) return { reason: malformed };
  const [taken] = views.flatMap((each) => indexer.names.entriesNamed(each, newName));
  if (taken) return { reason: `${JSON.stringify(newName)} is already registered`, place: taken.name.place };
  return longerPath(indexer, views, newName, oldName);
}

/** Renaming from or to the start of a longer path would silently change what that path belongs to. */
function longerPath(indexer: Indexer, views: readonly View[], path: string, oldName: string): Refusal | undefined {
  for (const view of views) {
    for (const [table, { parentsIn, separators = "" }] of Object.entries(view.definition.tables ?? {})) {
      if (parentsIn !== view.table) continue;
      const longer = indexer.names
        .entries({ ...view, table })
        .find(({ name: { text } }) => text !== oldName && [...separators].some((mark) => text.startsWith(path + mark)));
      if (!longer) continue;
      const reason = `the longer path ${JSON.stringify(longer.name.text)} starts with ${JSON.stringify(path)}`;
      return { reason, place: longer.name.place };
    }
  }
  return undefined;
}
