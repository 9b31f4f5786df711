import { join } from "node:path";
import { Uri } from "vscode";
import type { Middleware } from "vscode-languageclient/node";

/**
 * Makes the code of each diagnostic a link to a page that the extension carries, so that it needs no network. The
 * manifest has files with this ending open as a preview.
 */
export function explanationMiddleware(folder: string): Middleware {
  return {
    handleDiagnostics(uri, diagnostics, next) {
      for (const diagnostic of diagnostics) {
        const { code } = diagnostic;
        if (typeof code !== "string") continue;
        diagnostic.code = { value: code, target: Uri.file(join(folder, `${code}.callsight.md`)) };
      }
      next(uri, diagnostics);
    },
  };
}
