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
  type TreeView,
  Uri,
  window,
  workspace,
} from "vscode";
import {
  type CallerItem,
  debugCommand,
  type EntryItem,
  entriesRequest,
  type RegistryItem,
  registriesRequest,
  runCommand,
} from "../server/protocol.js";
import { analysedFiles } from "./analysed-files.js";
import type { LanguageServer } from "./language-server.js";
import { notificationText } from "./notification-text.js";
import { countText, parametersText } from "./phrases.js";
import { openCommand, placeText } from "./places.js";
import { callersText, type Group, groupEntries, matchesFilter } from "./registry-groups.js";

type Item = RegistryItem | Group | EntryItem | CallerItem;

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
  private readonly view: TreeView<Item>;
  private filter: string = "";
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly server: LanguageServer) {
    const watcher: FileSystemWatcher = workspace.createFileSystemWatcher(analysedFiles);
    this.view = window.createTreeView("callsight.registries", { treeDataProvider: this, showCollapseAll: true });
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
      this.view,
      commands.registerCommand("callsight.filterRegistries", () => this.askForFilter()),
      commands.registerCommand("callsight.clearRegistriesFilter", () => this.setFilter("")),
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

  async getChildren(parent?: Item): Promise<Item[] | undefined> {
    if (!parent) return this.registries();
    if ("id" in parent) return groupEntries(`${this.filter}\n${parent.id}`, await this.entriesOf(parent));
    if ("children" in parent) return parent.children;
    return "name" in parent ? [...(parent.callers ?? [])] : undefined;
  }

  getTreeItem(item: Item): TreeItem {
    if ("id" in item) return registryRow(item, this.filter);
    if ("children" in item) return groupRow(item);
    return "name" in item ? entryRow(item) : callerRow(item);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  /** Under a filter, only the registries that hold a match. */
  private async registries(): Promise<RegistryItem[]> {
    let shown: RegistryItem[] = (await this.server.request<RegistryItem[]>(registriesRequest)) ?? [];
    if (this.filter) {
      const matches: EntryItem[][] = await Promise.all(shown.map((registry) => this.entriesOf(registry)));
      shown = shown
        .map((registry, index) => ({ ...registry, entries: matches[index]?.length ?? 0 }))
        .filter(({ entries }) => entries > 0);
    }
    this.view.message = this.filter && shown.length === 0 ? "No name matches the filter." : "";
    return shown;
  }

  private async entriesOf({ id }: RegistryItem): Promise<EntryItem[]> {
    const entries: EntryItem[] = (await this.server.request<EntryItem[]>(entriesRequest, { registry: id })) ?? [];
    return entries.filter((entry) => matchesFilter(entry, this.filter));
  }

  private async askForFilter(): Promise<void> {
    const prompt: string = 'Type a part of a name, or "no callers".';
    const filter: string | undefined = await window.showInputBox({ title: "Filter Names", prompt, value: this.filter });
    if (filter === undefined) return;
    this.setFilter(filter.trim());
    await commands.executeCommand("callsight.registries.focus");
  }

  private setFilter(filter: string): void {
    this.filter = filter;
    this.view.description = filter && `Filter: ${notificationText(filter)}`;
    void commands.executeCommand("setContext", "callsight.isFiltered", filter !== "");
    this.changes.fire(undefined);
  }

  private refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.changes.fire(undefined), quietMilliseconds);
  }
}

/** VS Code remembers by id which rows are folded. The filter is part of the id, so that no match stays hidden. */
function registryRow({ id, label, location, entries }: RegistryItem, filter: string): TreeItem {
  const { Collapsed, Expanded } = TreeItemCollapsibleState;
  const row: TreeItem = new TreeItem(label, entries > mostEntriesUnfolded ? Collapsed : Expanded);
  row.id = `${filter}\n${id}`;
  row.iconPath = new ThemeIcon("symbol-namespace");
  row.description = location && workspace.asRelativePath(Uri.parse(location.uri));
  row.tooltip = countText(entries, "name");
  return row;
}

function groupRow({ kind, key, label, count, isFolded }: Group): TreeItem {
  const { Collapsed, Expanded } = TreeItemCollapsibleState;
  const row: TreeItem = new TreeItem(label, isFolded ? Collapsed : Expanded);
  row.id = key;
  row.tooltip = label;
  row.iconPath = new ThemeIcon(kind === "direction" ? "arrow-swap" : "list-tree");
  row.description = countText(count, "name");
  return row;
}

function entryRow(entry: EntryItem): TreeItem {
  const { name, table, signature, documentation, deprecated, location, run, direction, callers } = entry;
  const row: TreeItem = new TreeItem(name, callers?.length ? TreeItemCollapsibleState.Collapsed : undefined);
  row.iconPath = new ThemeIcon(tableIcons.get(table) ?? "symbol-method");
  // A narrow view cuts the description short, so the callers come first.
  row.description = [callersText(entry), deprecated && "deprecated", parametersText(name, signature)]
    .filter(Boolean)
    .join(" · ");
  row.tooltip = [signature ?? name, documentation, direction].filter(Boolean).join("\n\n");
  row.contextValue = run ? "runnable" : "entry";
  row.command = openCommand(location);
  return row;
}

function callerRow({ location, text }: CallerItem): TreeItem {
  const row: TreeItem = new TreeItem(placeText(location));
  row.iconPath = new ThemeIcon("call-incoming");
  row.description = text;
  row.tooltip = text;
  row.command = openCommand(location);
  return row;
}
