import type { CodeAction, Location, WorkspaceEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Edit, NamingEdit } from "../../analysis/syntax/edits.js";
import { escapeForQuote, keySource } from "../../analysis/syntax/source-text.js";
import type { FeatureContext } from "../context.js";

export type Fix = CodeAction & {
  readonly kind: string;
  readonly edit: WorkspaceEdit;
  /** Where the new code stands after the edit, if the user should be taken there. */
  readonly written?: Location;
};

/** Where an edit's text will stand, without the commas and white space around it. */
export function locationAfter({ locator }: FeatureContext, { place: { file, start }, text }: Edit): Location {
  const edited: TextDocument = TextDocument.create(file, "", 0, locator.text(file).slice(0, start) + text);
  const [from, to] = [text.search(/[^\s,]/), text.replace(/[\s,]+$/, "").length];
  const range = { start: edited.positionAt(start + from), end: edited.positionAt(start + to) };
  return { uri: locator.uriOf(file), range };
}

/** Writes the name of an edit, escaped for its string or as a key. */
export function spelled({ place, before, name, quote, after }: NamingEdit): Edit {
  return { place, text: before + (quote === undefined ? keySource(name) : escapeForQuote(name, quote)) + after };
}
