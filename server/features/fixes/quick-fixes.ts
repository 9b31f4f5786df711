import { CodeActionKind } from "vscode-languageserver";
import type { Diagnostic } from "../../analysis/diagnostics/kind.js";
import { reportOf } from "../../analysis/diagnostics/report.js";
import type { Edit } from "../../analysis/syntax/edits.js";
import type { Place } from "../../analysis/syntax/place.js";
import { literalOf } from "../../analysis/syntax/source-text.js";
import type { FeatureContext } from "../context.js";
import { protocolDiagnostic } from "../diagnostics.js";
import { keepsMarkup } from "../embedded-edits.js";
import { workspaceEditOf } from "../workspace-edit.js";
import { type Fix, locationAfter, spelled } from "./fix.js";
import { ignoreEdit } from "./ignore.js";
import { additionEdit } from "./list-addition.js";
import { registrationEdits } from "./new-registration.js";
import { suggestionEdit } from "./suggestion.js";
import { surplusEdit } from "./surplus.js";

/** The fixes for the diagnostics that touch a stretch of a file: those that mend first, then those that ignore. */
export function quickFixes(context: FeatureContext, { file, start, end }: Place): Fix[] {
  const { snapshot } = context;
  const found = reportOf(snapshot, file).diagnostics.filter(({ place }) => place.start <= end && start <= place.end);
  const fixes = [
    ...found.flatMap((diagnostic) => mendings(context, diagnostic)),
    ...found.flatMap((diagnostic) => {
      const edit = ignoreEdit(snapshot, diagnostic);
      return edit ? [quickFix(context, diagnostic, `Ignore ${diagnostic.code} on this line`, edit)] : [];
    }),
  ];
  return [...new Map(fixes.map((fix) => [JSON.stringify(fix.edit), fix])).values()];
}

function mendings(context: FeatureContext, diagnostic: Diagnostic): Fix[] {
  const { snapshot } = context;
  const fixes: Fix[] = [];
  const suggestion = suggestionEdit(snapshot, diagnostic);
  if (suggestion && keepsMarkup(snapshot, spelled(suggestion))) {
    const title = `Change to ${literalOf(suggestion.name)}${inOtherFile(context, suggestion.place.file, diagnostic)}`;
    fixes.push({ ...quickFix(context, diagnostic, title, spelled(suggestion)), isPreferred: true });
  }
  const { rewrite } = diagnostic;
  if (rewrite && keepsMarkup(snapshot, rewrite.edit))
    fixes.push({ ...quickFix(context, diagnostic, rewrite.title, rewrite.edit), isPreferred: true });
  const surplus = surplusEdit(snapshot, diagnostic);
  if (surplus && keepsMarkup(snapshot, surplus)) {
    const title = surplus.count === 1 ? "Remove the surplus argument" : `Remove ${surplus.count} surplus arguments`;
    fixes.push(quickFix(context, diagnostic, title, surplus));
  }
  const addition = additionEdit(snapshot, diagnostic);
  if (addition && keepsMarkup(snapshot, spelled(addition))) {
    const title = `Add ${literalOf(addition.name)} to the allowed names in ${pathText(context, addition.place.file, diagnostic)}`;
    fixes.push(quickFix(context, diagnostic, title, spelled(addition)));
  }
  for (const { name, edits, allows } of registrationEdits(snapshot, diagnostic)) {
    if (!edits.every((edit) => keepsMarkup(snapshot, edit))) continue;
    const title = `Register ${literalOf(name)}${inOtherFile(context, edits[0].place.file, diagnostic)}${allows ? ", and add it to the allowed names" : ""}`;
    fixes.push({ ...quickFix(context, diagnostic, title, ...edits), written: locationAfter(context, edits) });
  }
  return fixes;
}

function inOtherFile(context: FeatureContext, file: string, diagnostic: Diagnostic): string {
  return file === diagnostic.place.file ? "" : ` in ${pathText(context, file, diagnostic)}`;
}

/** A file's path in its workspace folder. It starts with that folder where the diagnostic is in another one. */
function pathText({ snapshot: { files } }: FeatureContext, file: string, { place }: Diagnostic): string {
  const rootOf = (path: string): string => path.slice(0, -files.relative(path).length - 1);
  const folder: string = rootOf(file) === rootOf(place.file) ? "" : `${rootOf(file).split("/").at(-1)}/`;
  return folder + files.relative(file);
}

function quickFix(context: FeatureContext, diagnostic: Diagnostic, title: string, ...edits: Edit[]): Fix {
  return {
    title,
    kind: CodeActionKind.QuickFix,
    diagnostics: [protocolDiagnostic(context, diagnostic)],
    edit: workspaceEditOf(context, edits),
  };
}
