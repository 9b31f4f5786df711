import {
  type Connection,
  DidChangeWatchedFilesNotification,
  type FileSystemWatcher,
  type ServerCapabilities,
  TextDocumentSyncKind,
  TextDocuments,
  WatchKind,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Session } from "./session.js";

const watchers: FileSystemWatcher[] = [
  { globPattern: "**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,json,vue,svelte,astro,html,htm}", kind: WatchKind.Change },
  { globPattern: "**/.gitignore", kind: WatchKind.Change },
  // A folder that is moved or deleted is reported under its own name alone.
  { globPattern: "**/*", kind: WatchKind.Create | WatchKind.Delete },
];

/** Follows the client's documents, files, folders and settings. Returns the capabilities that this amounts to. */
export function synchronize(connection: Connection, session: Session): ServerCapabilities {
  const { workspace, publisher, uris } = session;
  const offered = session.capabilities.workspace;
  let watching: boolean = offered?.didChangeWatchedFiles?.dynamicRegistration === true;

  const rescanUnlessWatching = (): void => {
    if (watching) return;
    workspace.rescan();
    publisher.refresh();
  };

  const documents: TextDocuments<TextDocument> = new TextDocuments(TextDocument);
  documents.onDidOpen(rescanUnlessWatching);
  documents.onDidSave(rescanUnlessWatching);
  documents.onDidChangeContent(({ document }) => {
    const file: string | undefined = uris.adopt(document.uri);
    if (file === undefined) return;
    workspace.setBuffer(file, document.getText());
    publisher.touch(file, document.version);
  });
  documents.onDidClose(({ document }) => {
    const file: string | undefined = uris.pathOf(document.uri);
    if (file === undefined) return;
    workspace.closeBuffer(file);
    publisher.touch(file, undefined);
  });
  documents.listen(connection);

  connection.onDidChangeWatchedFiles(({ changes }) => {
    workspace.filesChanged(changes.flatMap((change) => uris.pathOf(change.uri) ?? []));
    publisher.refresh();
  });

  connection.onDidChangeConfiguration(({ settings }) => {
    session.settings = settings?.callsight ?? session.settings;
    publisher.refresh();
  });

  connection.onInitialized(() => {
    if (watching) {
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {
        watching = false;
      });
    }
    if (offered?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        uris.changeFolders(
          added.map((folder) => folder.uri),
          removed.map((folder) => folder.uri),
        );
        workspace.setRoots(uris.roots);
        publisher.refresh();
      });
    }
    publisher.start();
  });

  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}
