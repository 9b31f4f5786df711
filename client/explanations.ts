import { join } from "node:path";
import { type Diagnostic, Uri } from "vscode";

/**
 * Makes the code of each diagnostic a link to a page that the extension carries, so that it needs no network. The
 * manifest has files with this ending open as a preview.
 */
export function linkExplanations(diagnostics: readonly Diagnostic[], folder: string): void {
  for (const diagnostic of diagnostics) {
    const { code } = diagnostic;
    if (typeof code !== "string") continue;
    diagnostic.code = { value: code, target: Uri.file(join(folder, `${code}.callsight.md`)) };
  }
}
