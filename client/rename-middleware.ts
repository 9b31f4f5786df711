// VS Code asks the next extension when one throws or answers nothing, and TypeScript's would then change the calls of a
// name and not its registration. So a refusal never leaves here as an error: it is shown, and answered with no edits.

import { WorkspaceEdit, window } from "vscode";
import type { LanguageClient, Middleware } from "vscode-languageclient/node";
import type { RenameTarget } from "../server/protocol.js";
import { notificationText } from "./notification-text.js";

export function renameMiddleware(currentClient: () => LanguageClient): Middleware {
  /** Whether the rename that is under way is of a name. VS Code prepares each rename before it asks for the edits. */
  let isOfName: boolean = false;
  return {
    async prepareRename(document, position, token) {
      isOfName = false;
      const client: LanguageClient = currentClient();
      const params = client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
      const target: RenameTarget | null = await client
        .sendRequest<RenameTarget | null>("textDocument/prepareRename", params, token)
        .catch((error: Error & { data?: RenameTarget }) => {
          if (!error.data?.range) throw error;
          showRefusal(error.message);
          return error.data;
        });
      if (!target) throw new Error("The element can't be renamed.");
      isOfName = true;
      return { range: client.protocol2CodeConverter.asRange(target.range), placeholder: target.placeholder };
    },

    async provideRenameEdits(document, position, newName, token, next) {
      if (!isOfName) return undefined;
      try {
        const edit = await next(document, position, newName, token);
        if (edit) return edit;
        if (!token.isCancellationRequested) showRefusal("Nothing was changed: the rename got no answer. Try again.");
      } catch (error) {
        if (!token.isCancellationRequested) showRefusal(error instanceof Error ? error.message : String(error));
      }
      return new WorkspaceEdit();
    },
  };
}

function showRefusal(reason: string): void {
  void window.showWarningMessage(notificationText(reason));
}
