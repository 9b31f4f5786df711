import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { onTestFailed, onTestFinished, vi } from "vitest";
import {
  type CancellationToken,
  type ClientCapabilities,
  createMessageConnection,
  type InitializeResult,
  type MessageConnection,
  type PublishDiagnosticsParams,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import type { InitializationOptions } from "../../server/protocol.js";
import { cliPath } from "../cli/command-line.js";

export interface ClientOptions {
  readonly capabilities?: ClientCapabilities;
  readonly initializationOptions?: InitializationOptions;
  /** The root as the client spells it. */
  readonly rootUri?: string;
}

/** An editor, as far as the server can tell: it talks to `callsight lsp --stdio` for the length of one test. */
export class Client {
  /** The server's requests and notifications, in order. */
  readonly received: { readonly method: string; readonly params: unknown }[] = [];
  readonly server: ChildProcessWithoutNullStreams = spawn(process.execPath, [cliPath, "lsp", "--stdio"]);
  readonly exited: Promise<unknown[]> = once(this.server, "exit");
  initializeResult: InitializeResult | undefined;
  readonly #connection: MessageConnection;
  readonly #versions: Map<string, number> = new Map();
  #errorOutput = "";

  private constructor(readonly rootUri: string) {
    this.server.stderr.on("data", (chunk) => {
      this.#errorOutput += chunk;
    });
    this.#connection = createMessageConnection(
      new StreamMessageReader(this.server.stdout),
      new StreamMessageWriter(this.server.stdin),
    );
    const record = (method: string, params: unknown): null => {
      this.received.push({ method, params });
      return null;
    };
    this.#connection.onNotification((method, params) => void record(method, params));
    this.#connection.onRequest(record);
    this.#connection.listen();
  }

  static async start(root: string, options: ClientOptions = {}): Promise<Client> {
    const { capabilities = {}, initializationOptions, rootUri = pathToFileURL(root).href } = options;
    const client = new Client(rootUri);
    // Some tests make the server complain on purpose, so what it wrote is shown only beside a failure.
    onTestFailed(() => void process.stderr.write(client.#errorOutput));
    onTestFinished(async () => {
      client.#connection.dispose();
      client.server.kill();
      await client.exited;
    });
    const params = { processId: process.pid, rootUri, capabilities, initializationOptions };
    client.initializeResult = await client.request("initialize", params);
    await client.notify("initialized", {});
    return client;
  }

  uri(name: string): string {
    return `${this.rootUri}/${name}`;
  }

  request<T>(method: string, params?: object, token?: CancellationToken): Promise<T> {
    return this.#connection.sendRequest(method, ...[params, token].filter(Boolean));
  }

  notify(method: string, params?: object): Promise<void> {
    return this.#connection.sendNotification(method, ...(params ? [params] : []));
  }

  open(name: string, text: string): Promise<void> {
    this.#versions.set(name, 1);
    const textDocument = { uri: this.uri(name), languageId: "typescript", version: 1, text };
    return this.notify("textDocument/didOpen", { textDocument });
  }

  edit(name: string, text: string): Promise<void> {
    const version = (this.#versions.get(name) ?? 0) + 1;
    this.#versions.set(name, version);
    const textDocument = { uri: this.uri(name), version };
    return this.notify("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
  }

  close(name: string): Promise<void> {
    this.#versions.delete(name);
    return this.notify("textDocument/didClose", { textDocument: { uri: this.uri(name) } });
  }

  /** The parameters of each message that the server has sent with this method. */
  messages<T>(method: string): T[] {
    return this.received.filter((message) => message.method === method).map((message) => message.params as T);
  }

  published(name: string): PublishDiagnosticsParams[] {
    const all = this.messages<PublishDiagnosticsParams>("textDocument/publishDiagnostics");
    return all.filter(({ uri }) => uri === this.uri(name));
  }

  /** The codes that the editor shows for a file, or `undefined` before the server has said anything about it. */
  codes(name: string): unknown[] | undefined {
    return this.published(name)
      .at(-1)
      ?.diagnostics.map(({ code }) => code);
  }
}

/** Waits until the assertions hold. */
export function eventually(assertions: () => void): Promise<void> {
  return vi.waitFor(assertions, { timeout: 40_000, interval: 10 });
}
