import type { TextEdit, WorkspaceEdit } from "vscode-languageserver";
import type { Edit } from "../analysis/syntax/edits.js";
import type { FeatureContext } from "./context.js";

export function workspaceEditOf({ locator }: FeatureContext, edits: readonly Edit[]): WorkspaceEdit {
  const changes: Record<string, TextEdit[]> = {};
  for (const { place, text } of edits) {
    const uri: string = locator.uriOf(place.file);
    changes[uri] ??= [];
    changes[uri].push({ range: locator.rangeOf(place), newText: text });
  }
  return { changes };
}
