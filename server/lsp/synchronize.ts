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
import { isInstalled } from "../workspace/paths.js";
import { DiskWatcher } from "./disk-watcher.js";
import { followInstalls } from "./installs.js";
import type { Session } from "./session.js";
import { followUnwatchedFiles } from "./unwatched-files.js";

const watchers: FileSystemWatcher[] = [
  {
    globPattern: "**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,json,vue,svelte,astro,html,htm,rs,toml}",
    kind: WatchKind.Change,
  },
  { globPattern: "**/.gitignore", kind: WatchKind.Change },
  // A folder that is moved or deleted is reported under its own name alone.
  { globPattern: "**/*", kind: WatchKind.Create | WatchKind.Delete },
];

/** Follows the client's documents, files, folders and settings. Returns the capabilities that this amounts to. */
export function synchronize(connection: Connection, session: Session): ServerCapabilities {
  const { workspace, publisher, uris } = session;
  const offered = session.capabilities.workspace;
  let ownWatcher: DiskWatcher | undefined;
  session.ended.addEventListener("abort", () => ownWatcher?.dispose());

  const watchFromHere = (): void => {
    if (session.ended.aborted) return;
    ownWatcher = new DiskWatcher(workspace, publisher);
    ownWatcher.rescan();
  };

  const documents: TextDocuments<TextDocument> = new TextDocuments(TextDocument);
  // Some disks, such as those on a network, send no events.
  documents.onDidOpen(() => ownWatcher?.rescan());
  documents.onDidSave(() => ownWatcher?.rescan());
  documents.onDidChangeContent(({ document }) => {
    const file: string | undefined = uris.adopt(document.uri, document.languageId);
    if (file === undefined) return;
    workspace.setBuffer(file, document.getText());
    session.versions.set(file, document.version);
    publisher.touch(file);
  });
  documents.onDidClose(({ document }) => {
    const file: string | undefined = uris.pathOf(document.uri);
    if (file === undefined) return;
    workspace.closeBuffer(file);
    session.versions.delete(file);
    publisher.touch(file);
  });
  documents.listen(connection);

  connection.onDidChangeWatchedFiles(({ changes }) => {
    // An install sends thousands of events. It is taken in once, when it has ended.
    const paths: string[] = changes.flatMap(({ uri }) => uris.pathOf(uri) ?? []).filter((path) => !isInstalled(path));
    if (paths.length === 0) return;
    workspace.filesChanged(paths);
    publisher.refresh();
  });

  connection.onDidChangeConfiguration(({ settings }) => {
    session.settings = settings?.callsight ?? session.settings;
    publisher.refresh();
  });

  connection.onInitialized(() => {
    if (offered?.didChangeWatchedFiles?.dynamicRegistration === true) {
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(watchFromHere);
    } else watchFromHere();
    if (offered?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        uris.changeFolders(
          added.map((folder) => folder.uri),
          removed.map((folder) => folder.uri),
        );
        workspace.setRoots(uris.roots);
        ownWatcher?.rescan();
        publisher.refresh();
      });
    }
    publisher.start();
    followUnwatchedFiles(workspace, session.ended, publisher);
    followInstalls(workspace, session.ended, () => {
      workspace.rescan();
      workspace.restartCompiler();
      publisher.refresh();
    });
  });

  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}
