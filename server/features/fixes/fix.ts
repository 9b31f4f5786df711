import type { CodeAction, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import type { Edit, NamingEdit } from "../../analysis/queries/fixes/edits.js";
import type { FeatureContext } from "../context.js";
import { escapeForQuote, literalOf } from "../source-text.js";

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
  return { place, text: before + (quote === undefined ? asKey(name) : escapeForQuote(name, quote)) + after };
}

function asKey(name: string): string {
  // Written in any other way, this key sets the prototype.
  if (name === "__proto__") return '["__proto__"]';
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : literalOf(name);
}
