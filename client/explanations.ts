import { commands, type Diagnostic, type Disposable, Uri } from "vscode";
import type { Middleware } from "vscode-languageclient/node";

const explainCommand = "callsight.explain";

/** Makes the code of each diagnostic a link to its explanation. */
export const explanationMiddleware: Middleware = {
  handleDiagnostics(uri, diagnostics, next) {
    diagnostics.forEach(linkCode);
    next(uri, diagnostics);
  },
};

function linkCode(diagnostic: Diagnostic): void {
  const { code } = diagnostic;
  if (typeof code !== "string") return;
  const target: Uri = Uri.from({ scheme: "command", path: explainCommand, query: JSON.stringify([code]) });
  diagnostic.code = { value: code, target };
}

/** The extension carries a page for each code, so that the links need no network. */
export function registerExplanations(extension: Uri): Disposable {
  return commands.registerCommand(explainCommand, (code: unknown) => {
    if (typeof code !== "string" || !/^[a-z-]+$/.test(code)) {
      throw new Error(`${explainCommand} takes the code of a diagnostic, such as "unknown-name".`);
    }
    return commands.executeCommand("markdown.showPreviewToSide", Uri.joinPath(extension, "explanations", `${code}.md`));
  });
}
