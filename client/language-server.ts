import { type LogOutputChannel, workspace } from "vscode";
import {
  DidChangeConfigurationNotification,
  type DocumentSelector,
  ExecuteCommandRequest,
  LanguageClient,
  RevealOutputChannelOn,
  State,
  TransportKind,
} from "vscode-languageclient/node";
import {
  type InitializationOptions,
  type RunAnswer,
  type RunArgument,
  runCommand,
  type Settings,
  type Status,
  statusNotification,
} from "../server/lsp/protocol.js";
import { type BundledFiles, bundledFiles } from "./layout.js";
import { presentRun } from "./run.js";
import type { StatusItem } from "./status-item.js";

const documentSelector: DocumentSelector = ["typescript", "typescriptreact", "javascript", "javascriptreact"].flatMap(
  (language) => ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

/** Starts and stops the server's process, and routes its messages to the UI. */
export class LanguageServer {
  private client: LanguageClient | undefined;
  /** Starts and stops take turns, so that two quick restarts cannot leave two servers running. */
  private lastTurn: Promise<void> = Promise.resolve();

  constructor(
    private readonly extensionPath: string,
    private readonly output: LogOutputChannel,
    private readonly status: StatusItem,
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

  private takeTurn(action: () => Promise<void>): Promise<void> {
    this.lastTurn = this.lastTurn.then(action).catch((error: unknown) => {
      this.output.error(String(error));
      this.status.show({ state: "error", entries: 0, message: String(error) });
    });
    return this.lastTurn;
  }

  private async disposeClient(): Promise<void> {
    const client: LanguageClient | undefined = this.client;
    this.client = undefined;
    // A server that hangs or has died is the usual reason for a restart, and must not prevent it.
    await client?.dispose().catch((error: unknown) => this.output.warn(`The server did not stop cleanly: ${error}`));
  }

  private createClient(): LanguageClient {
    const files: BundledFiles = bundledFiles(this.extensionPath);
    const client: LanguageClient = new LanguageClient(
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
          statusNotifications: true,
        }),
        middleware: {
          executeCommand: (command, args, next) =>
            command === runCommand ? this.run(client, args[0]) : next(command, args),
        },
      },
    );
    client.onNotification(statusNotification, (status: Status) => this.status.show(status));
    client.onDidChangeState(({ newState }) => {
      if (client !== this.client || newState === State.Running) return;
      this.status.show(
        newState === State.Starting
          ? { state: "indexing", entries: 0 }
          : { state: "error", entries: 0, message: 'The server has stopped. "Callsight: Restart Server" starts it.' },
      );
    });
    return client;
  }

  /** Sends the request itself, because the language client's own way of sending it cannot be cancelled. */
  private run(client: LanguageClient, argument: RunArgument): Promise<RunAnswer | undefined> {
    return presentRun(argument.title, this.output, (token) =>
      client.sendRequest(ExecuteCommandRequest.type, { command: runCommand, arguments: [argument] }, token),
    );
  }
}

function readSettings(): Settings {
  return { run: { timeout: workspace.getConfiguration("callsight").get<number>("run.timeout") } };
}
