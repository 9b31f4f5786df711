import type { ClientCapabilities, Connection, InitializeParams, Position } from "vscode-languageserver";
import { URI } from "vscode-uri";
import { Analysis } from "../analysis/analysis.js";
import type { FeatureContext, FilePosition } from "../features/context.js";
import { Locator } from "../features/locator.js";
import { Workspace } from "../workspace/workspace.js";
import { IndexGate } from "./index-gate.js";
import type { InitializationOptions, Settings } from "./protocol.js";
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
    this.publisher = new Publisher(connection, () => this.context(), status, this.ended);
  }

  /** Whether the workspace's code may be run. A value that is not plainly a yes counts as a no. */
  get trusted(): boolean {
    return (this.options.trusted ?? true) === true;
  }

  /** Aborts when the session ends. */
  get ended(): AbortSignal {
    return this.#life.signal;
  }

  /** Good until the next edit. */
  context(): FeatureContext {
    const formats = this.capabilities.textDocument?.completion?.completionItem?.documentationFormat;
    return {
      analysis: this.analysis,
      locator: new Locator(this.workspace, (file) => this.uris.uriOf(file)),
      markdown: formats?.includes("markdown") ?? false,
    };
  }

  /** Asks a feature about a position. A document that is not a file has no answer. */
  ask<T>(uri: string, position: Position, feature: (context: FeatureContext, at: FilePosition) => T): T | undefined {
    const file: string | undefined = this.uris.pathOf(uri);
    if (file === undefined || this.ended.aborted) return undefined;
    const context: FeatureContext = this.context();
    return feature(context, { file, offset: context.locator.offsetOf(file, position) });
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
