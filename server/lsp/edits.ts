import type { TextDocumentEdit, WorkspaceEdit } from "vscode-languageserver";
import { hasEvidentEncoding, readText } from "../workspace/read-text.js";
import type { Session } from "./session.js";

export interface RefusedEdit {
  /** A sentence for the user, in plain text. */
  readonly refusal: string;
}

/**
 * Every edit leaves the server through here. It gets the versions of the open files that it touches, and is refused
 * whole if the editor might find other text in one of the closed files than the edit was worked out on.
 */
export function editForClient(session: Session, edit: WorkspaceEdit): WorkspaceEdit | RefusedEdit {
  const documentChanges: TextDocumentEdit[] = [];
  for (const [uri, edits] of Object.entries(edit.changes ?? {})) {
    const file: string = session.uris.pathOf(uri) ?? uri;
    const version: number | undefined = session.versions.get(file);
    const obstacle: string | undefined = version === undefined ? obstacleOnDisk(session, file) : undefined;
    if (obstacle) return { refusal: `Nothing was changed: ${session.workspace.relative(file)} ${obstacle}.` };
    documentChanges.push({ textDocument: { uri, version: version ?? null }, edits });
  }
  return session.capabilities.workspace?.workspaceEdit?.documentChanges ? { documentChanges } : edit;
}

function obstacleOnDisk({ workspace, publisher }: Session, file: string): string | undefined {
  if (readText(file) !== workspace.text(file)) {
    workspace.filesChanged([file]);
    publisher.refresh();
    return "has just changed on disk. Try again";
  }
  return hasEvidentEncoding(file) ? undefined : "is not in UTF-8. Open it with its encoding, and try again";
}
