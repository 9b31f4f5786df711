import type { CodeAction, Location, WorkspaceEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Diagnostic } from "../../analysis/diagnostics/kind.js";
import type { Name } from "../../analysis/index/records.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import type { Edit, NamingEdit } from "../../analysis/syntax/edits.js";
import { escapeForQuote, keySource } from "../../analysis/syntax/source-text.js";
import type { FeatureContext } from "../context.js";
import { type Occurrence, occurrencesWhere } from "../names/name-at.js";

export type Fix = CodeAction & {
  readonly kind: string;
  readonly edit: WorkspaceEdit;
  /** Where the new code stands after the edit, if the user should be taken there. */
  readonly written?: Location;
};

/** The names that an `unknown-name` diagnostic is about, each at its site. */
export function occurrencesUnder(snapshot: Snapshot, { code, place }: Diagnostic): Occurrence[] {
  const isUnder = ({ place: own }: Name): boolean => own.start === place.start && own.end === place.end;
  return code === "unknown-name" ? occurrencesWhere(snapshot, isUnder, [place.file]) : [];
}

/** Where the text of the first of some insertions will stand, without the commas and white space around it. */
export function locationAfter(
  { locator }: FeatureContext,
  [{ place, text }, ...others]: readonly [Edit, ...Edit[]],
): Location {
  const { file } = place;
  let before: string = locator.text(file).slice(0, place.start);
  const earlier = others.filter((each) => each.place.file === file && each.place.start < place.start);
  for (const each of earlier.sort((a, b) => b.place.start - a.place.start))
    before = before.slice(0, each.place.start) + each.text + before.slice(each.place.end);
  const start: number = before.length;
  const edited: TextDocument = TextDocument.create(file, "", 0, before + text);
  const [from, to] = [text.search(/[^\s,]/), text.replace(/[\s,]+$/, "").length];
  const range = { start: edited.positionAt(start + from), end: edited.positionAt(start + to) };
  return { uri: locator.uriOf(file), range };
}

/** Writes the name of an edit, escaped for its string or as a key. */
export function spelled({ place, before, name, quote, after }: NamingEdit): Edit {
  return { place, text: before + (quote === undefined ? keySource(name) : escapeForQuote(name, quote)) + after };
}
