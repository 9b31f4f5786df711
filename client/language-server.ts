import { type Event, EventEmitter, type LogOutputChannel, workspace } from "vscode";
import {
  DidChangeConfigurationNotification,
  type DocumentSelector,
  type LanguageClient,
  RevealOutputChannelOn,
  State,
  TransportKind,
} from "vscode-languageclient/node";
import {
  debugCommand,
  type InitializationOptions,
  runCommand,
  type Settings,
  type Status,
  statusNotification,
} from "../server/protocol.js";
import { ActionCommands } from "./action-commands.js";
import { analysedFiles } from "./analysed-files.js";
import { linkExplanations } from "./explanations.js";
import { type BundledFiles, bundledFiles } from "./layout.js";
import { plainTextMiddleware } from "./plain-text-middleware.js";
import { renameMiddleware } from "./rename-middleware.js";
import { ClientWithoutTokenProvider, ResolvedNames } from "./resolved-names.js";
import type { Runs } from "./run.js";
import { SettingsMistakes } from "./settings-mistakes.js";

const sources: DocumentSelector = ["typescript", "typescriptreact", "javascript", "javascriptreact"].flatMap(
  (language) => ["file", "untitled"].map((scheme) => ({ language, scheme })),
);
const components = { scheme: "file", pattern: "**/*.{vue,svelte,astro,html,htm}" };
const documentSelector: DocumentSelector = [...sources, { scheme: "file", pattern: analysedFiles }];

/** Starts and stops the server's process, and routes its messages to the UI. */
export class LanguageServer {
  private client: LanguageClient | undefined;
  /** Starts and stops take turns, so that two quick restarts cannot leave two servers running. */
  private lastTurn: Promise<void> = Promise.resolve();
  private readonly actionCommands: ActionCommands = new ActionCommands();
  private readonly statuses: EventEmitter<Status> = new EventEmitter();
  private readonly settingsMistakes: SettingsMistakes = new SettingsMistakes();
  readonly onStatus: Event<Status> = this.statuses.event;

  constructor(
    private readonly extensionPath: string,
    private readonly output: LogOutputChannel,
    private readonly runs: Runs,
  ) {}

  restart(): Promise<void> {
    return this.takeTurn(async () => {
      await this.disposeClient();
      // A client that failed to start refuses to start again, so each start gets a new one.
      this.client = this.createClient();
      await this.client.start();
    });
  }

  stop(): Promise<void> {
    this.settingsMistakes.dispose();
    return this.takeTurn(() => this.disposeClient());
  }

  sendSettings(): Promise<void> {
    return this.takeTurn(async () => {
      if (!this.client?.isRunning()) return;
      await this.client.sendNotification(DidChangeConfigurationNotification.type, {
        settings: { callsight: readSettings() },
      });
    });
  }

  /** Asks the server. The answer is `undefined` while no server runs. */
  async request<Answer>(method: string, params: object = {}): Promise<Answer | undefined> {
    await this.lastTurn;
    return this.client?.isRunning() ? this.client.sendRequest<Answer>(method, params) : undefined;
  }

  /** Repeats the last run, with the inputs that it had. */
  async runLastAgain(): Promise<unknown> {
    await this.lastTurn;
    return this.client && this.runs.repeat(this.client);
  }

  private takeTurn(action: () => Promise<void>): Promise<void> {
    this.lastTurn = this.lastTurn.then(action).catch((error: unknown) => {
      this.output.error(String(error));
      this.statuses.fire({ state: "error", entries: 0, message: String(error) });
    });
    return this.lastTurn;
  }

  private async disposeClient(): Promise<void> {
    const client: LanguageClient | undefined = this.client;
    this.client = undefined;
    this.actionCommands.dispose();
    // A server that hangs or has died is the usual reason for a restart, and must not prevent it.
    await client?.dispose().catch((error: unknown) => this.output.warn(`The server did not stop cleanly: ${error}`));
  }

  private createClient(): LanguageClient {
    const files: BundledFiles = bundledFiles(this.extensionPath);
    const client: LanguageClient = new ClientWithoutTokenProvider(
      "callsight",
      "Callsight",
      { module: files.server, transport: TransportKind.ipc, options: { env: { ESBUILD_BINARY_PATH: files.esbuild } } },
      {
        documentSelector,
        outputChannel: this.output,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        // A function, so that a server that is restarted after a crash gets the current settings.
        initializationOptions: (): InitializationOptions => ({
          trusted: workspace.isTrusted,
          compilerPath: files.compiler,
          settings: readSettings(),
          showsRunResults: true,
          asksForArguments: true,
          streamsRunOutput: true,
          attachesDebugger: true,
          showsCalls: true,
          statusNotifications: true,
        }),
        middleware: {
          ...plainTextMiddleware,
          handleDiagnostics: (uri, diagnostics, next) => {
            linkExplanations(diagnostics, files.explanations);
            this.settingsMistakes.report(uri, diagnostics, next);
          },
          ...renameMiddleware(() => client),
          ...this.actionCommands.middleware,
          executeCommand: (command, args, next) =>
            command === runCommand || command === debugCommand
              ? this.runs.start(client, command, args[0])
              : next(command, args),
        },
      },
    );
    client.registerFeature(new ResolvedNames(client, [...sources, components]));
    this.runs.listenTo(client);
    client.onNotification(statusNotification, (status: Status) => this.statuses.fire(status));
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Stopped) this.settingsMistakes.forget();
      if (client !== this.client || newState === State.Running) return;
      this.statuses.fire(
        newState === State.Starting
          ? { state: "indexing", entries: 0 }
          : { state: "error", entries: 0, message: 'The server has stopped. "Callsight: Restart Server" starts it.' },
      );
    });
    return client;
  }
}

function readSettings(): Settings {
  // The configuration is a proxy with methods, and only its data can be sent.
  return JSON.parse(JSON.stringify(workspace.getConfiguration().get("callsight") ?? {}));
}
