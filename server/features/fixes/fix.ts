import type { CodeAction, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import type { Edit, NamingEdit } from "../../analysis/syntax/edits.js";
import { escapeForQuote, keySource } from "../../analysis/syntax/source-text.js";
import type { FeatureContext } from "../context.js";

export type Fix = CodeAction & { readonly kind: string; readonly edit: WorkspaceEdit };

export function workspaceEditOf({ locator }: FeatureContext, edits: readonly Edit[]): WorkspaceEdit {
  const changes: Record<string, TextEdit[]> = {};
  for (const { place, text } of edits) {
    const uri: string = locator.uriOf(place.file);
    changes[uri] = [...(changes[uri] ?? []), { range: locator.rangeOf(place), newText: text }];
  }
  return { changes };
}

export function spelled({ place, before, name, quote, after }: NamingEdit): Edit {
  return { place, text: before + (quote === undefined ? keySource(name) : escapeForQuote(name, quote)) + after };
}
