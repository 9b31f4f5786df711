import { CodeActionKind } from "vscode-languageserver";
import { writtenTypesEdits } from "../../analysis/queries/fixes/written-types.js";
import type { FeatureContext, FilePosition } from "../context.js";
import { type Fix, workspaceEditOf } from "./fix.js";

export function refactorings(context: FeatureContext, { file, offset }: FilePosition): Fix[] {
  const edits = writtenTypesEdits(context.analysis, file, offset);
  if (!edits) return [];
  const title = "Write out the types as reflect(fn, [t.…])";
  return [{ title, kind: CodeActionKind.RefactorRewrite, edit: workspaceEditOf(context, edits) }];
}
