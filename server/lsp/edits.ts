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
 * With a `question`, the editor has to ask the user before it changes anything.
 */
export function editForClient(session: Session, edit: WorkspaceEdit, question?: string): WorkspaceEdit | RefusedEdit {
  const documentChanges: TextDocumentEdit[] = [];
  for (const [uri, edits] of Object.entries(edit.changes ?? {})) {
    const file: string = session.uris.pathOf(uri) ?? uri;
    const version: number | undefined = session.versions.get(file);
    const obstacle: string | undefined = version === undefined ? obstacleOnDisk(session, file) : undefined;
    if (obstacle) return { refusal: `Nothing was changed: ${session.workspace.relative(file)} ${obstacle}.` };
    documentChanges.push({ textDocument: { uri, version: version ?? null }, edits });
  }
  if (question !== undefined) return toBeConfirmed(session, documentChanges, question);
  return session.capabilities.workspace?.workspaceEdit?.documentChanges ? { documentChanges } : edit;
}

function toBeConfirmed(
  session: Session,
  changes: readonly TextDocumentEdit[],
  label: string,
): WorkspaceEdit | RefusedEdit {
  const { workspace, textDocument } = session.capabilities;
  const { documentChanges, changeAnnotationSupport } = workspace?.workspaceEdit ?? {};
  if (!documentChanges || !changeAnnotationSupport || !textDocument?.rename?.honorsChangeAnnotations) {
    return {
      refusal:
        'Nothing was changed: the places are only guessed, and this editor cannot ask you to confirm them. "callsight init" declares the registry.',
    };
  }
  const annotationId = "guess";
  return {
    documentChanges: changes.map((change) => ({
      ...change,
      edits: change.edits.map((each) => ({ ...each, annotationId })),
    })),
    changeAnnotations: { [annotationId]: { label, needsConfirmation: true } },
  };
}

function obstacleOnDisk({ workspace, publisher }: Session, file: string): string | undefined {
  if (readText(file) !== workspace.text(file)) {
    workspace.filesChanged([file]);
    publisher.refresh();
    return "has just changed on disk. Try again";
  }
  return hasEvidentEncoding(file) ? undefined : "is not in UTF-8. Open it with its encoding, and try again";
}
