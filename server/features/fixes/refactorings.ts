import { CodeActionKind } from "vscode-languageserver";
import type { FeatureContext, FilePosition } from "../context.js";
import { keepsMarkup } from "../embedded-edits.js";
import { pinningAt } from "../pin-dialects.js";
import { workspaceEditOf } from "../workspace-edit.js";
import type { Fix } from "./fix.js";

export function refactorings(context: FeatureContext, { file, offset }: FilePosition): Fix[] {
  const { snapshot } = context;
  return snapshot.dialectCode
    .flatMap((code) => code.refactoringsAt?.(snapshot, file, offset) ?? [])
    .concat(pinningAt(snapshot, file, offset))
    .filter(({ edits }) => edits.every((edit) => keepsMarkup(snapshot, edit)))
    .map(({ title, edits }) => ({
      title,
      kind: CodeActionKind.RefactorRewrite,
      edit: workspaceEditOf(context, edits),
    }));
}
