import {
  commands,
  Disposable,
  type Event,
  EventEmitter,
  type FileSystemWatcher,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCollapsibleState,
  Uri,
  window,
  workspace,
} from "vscode";
import {
  debugCommand,
  type EntryItem,
  entriesRequest,
  type RegistryItem,
  registriesRequest,
  runCommand,
} from "../server/protocol.js";
import type { LanguageServer } from "./language-server.js";
import { parametersText } from "./notification-text.js";
import { toLocation } from "./show-calls.js";

type Item = RegistryItem | EntryItem;

const quietMilliseconds: number = 600;
/** Describing an entry costs a question to the compiler, so a large registry waits until it is opened. */
const mostEntriesUnfolded: number = 200;
const tableIcons: ReadonlyMap<string, string> = new Map([
  ["arguments", "symbol-variable"],
  ["options", "symbol-operator"],
  ["objects", "symbol-class"],
]);

/** The Registries view. VS Code asks for its items only while it is visible. */
export class RegistryTree implements TreeDataProvider<Item>, Disposable {
  private readonly changes: EventEmitter<undefined> = new EventEmitter();
  readonly onDidChangeTreeData: Event<undefined> = this.changes.event;
  private readonly subscriptions: Disposable;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly server: LanguageServer) {
    const watcher: FileSystemWatcher = workspace.createFileSystemWatcher("**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}");
    this.subscriptions = Disposable.from(
      this.changes,
      watcher,
      watcher.onDidChange(() => this.refreshSoon()),
      workspace.onDidChangeTextDocument(({ document }) => document.uri.scheme === "file" && this.refreshSoon()),
      server.onStatus(({ state, entries }) => {
        if (state !== "ready") return;
        void commands.executeCommand("setContext", "callsight.hasNames", entries > 0);
        this.refreshSoon();
      }),
      window.createTreeView("callsight.registries", { treeDataProvider: this, showCollapseAll: true }),
      commands.registerCommand(
        "callsight.runEntry",
        (entry: EntryItem | undefined) => entry?.run && commands.executeCommand(runCommand, entry.run),
      ),
      commands.registerCommand(
        "callsight.debugEntry",
        (entry: EntryItem | undefined) => entry?.run && commands.executeCommand(debugCommand, entry.run),
      ),
    );
  }

  getChildren(parent?: Item): Promise<Item[] | undefined> | undefined {
    if (!parent) return this.server.request(registriesRequest);
    return "id" in parent ? this.server.request(entriesRequest, { registry: parent.id }) : undefined;
  }

  getTreeItem(item: Item): TreeItem {
    return "id" in item ? registryRow(item) : entryRow(item);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  private refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.changes.fire(undefined), quietMilliseconds);
  }
}

function registryRow({ id, label, location, entries }: RegistryItem): TreeItem {
  const { Collapsed, Expanded } = TreeItemCollapsibleState;
  const row: TreeItem = new TreeItem(label, entries > mostEntriesUnfolded ? Collapsed : Expanded);
  row.id = id;
  row.iconPath = new ThemeIcon("symbol-namespace");
  row.description = location && workspace.asRelativePath(Uri.parse(location.uri));
  row.tooltip = entries === 1 ? "1 name" : `${entries} names`;
  return row;
}

function entryRow({ name, table, signature, documentation, deprecated, location, run }: EntryItem): TreeItem {
  const row: TreeItem = new TreeItem(name);
  const { uri, range } = toLocation(location);
  row.iconPath = new ThemeIcon(tableIcons.get(table) ?? "symbol-method");
  row.description = `${deprecated ? "deprecated " : ""}${parametersText(name, signature)}`;
  row.tooltip = [signature ?? name, documentation].filter(Boolean).join("\n\n");
  row.contextValue = run ? "runnable" : "entry";
  row.command = { title: "Go to Registration", command: "vscode.open", arguments: [uri, { selection: range }] };
  return row;
}
