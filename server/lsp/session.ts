import type { ClientCapabilities, Connection, InitializeParams, Position } from "vscode-languageserver";
import { URI } from "vscode-uri";
import { Analysis } from "../analysis/analysis.js";
import type { FeatureContext, FilePosition } from "../features/context.js";
import { Locator } from "../features/locator.js";
import type { InitializationOptions, Settings } from "../protocol.js";
import { Workspace } from "../workspace/workspace.js";
import { IndexGate } from "./index-gate.js";
import { Publisher } from "./publisher.js";
import { StatusReporter } from "./status.js";
import { Uris } from "./uris.js";

/** All that the server holds for one client, from `initialize` to `shutdown`. */
export class Session {
  readonly capabilities: ClientCapabilities;
  readonly options: InitializationOptions;
  readonly uris: Uris = new Uris();
  /** The client's version of each open file. */
  readonly versions: Map<string, number> = new Map();
  readonly workspace: Workspace;
  readonly analysis: Analysis;
  readonly publisher: Publisher;
  readonly gate: IndexGate = new IndexGate(this);
  settings: Settings;
  readonly #life: AbortController = new AbortController();

  constructor(connection: Connection, params: InitializeParams) {
    this.capabilities = params.capabilities;
    this.options = params.initializationOptions ?? {};
    this.settings = this.options.settings ?? {};
    this.uris.changeFolders(folderUris(params));
    this.workspace = new Workspace({ roots: this.uris.roots, compilerPath: this.options.compilerPath || undefined });
    this.analysis = new Analysis(this.workspace);
    const status: StatusReporter = new StatusReporter(connection, this.options.statusNotifications === true);
    this.publisher = new Publisher(connection, this, status);
  }

  /** Whether the workspace's code may be run. A value that is not plainly a yes counts as a no. */
  get trusted(): boolean {
    return (this.options.trusted ?? true) === true;
  }

  /** Aborts when the session ends. */
  get ended(): AbortSignal {
    return this.#life.signal;
  }

  /** Turns offsets into positions. It is good until the next edit. */
  locator(): Locator {
    return new Locator(this.workspace, (file) => this.uris.uriOf(file));
  }

  /** Runs a feature on the current snapshot. */
  read<T>(feature: (context: FeatureContext) => T): T {
    const formats = this.capabilities.textDocument?.completion?.completionItem?.documentationFormat;
    const markdown: boolean = formats?.includes("markdown") ?? false;
    return this.analysis.read((snapshot) => feature({ snapshot, locator: this.locator(), markdown }));
  }

  /** Asks a feature about a position. A document that is not a file has no answer. */
  ask<T>(uri: string, position: Position, feature: (context: FeatureContext, at: FilePosition) => T): T | undefined {
    const file: string | undefined = this.uris.pathOf(uri);
    if (file === undefined || this.ended.aborted) return undefined;
    return this.read((context) => feature(context, { file, offset: context.locator.offsetOf(file, position) }));
  }

  dispose(): void {
    if (this.ended.aborted) return;
    this.#life.abort();
    this.workspace.dispose();
  }
}

function folderUris({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  if (workspaceFolders?.length) return workspaceFolders.map((folder) => folder.uri);
  if (rootUri) return [rootUri];
  return rootPath ? [URI.file(rootPath).toString()] : [];
}
