import type { Connection, PublishDiagnosticsParams } from "vscode-languageserver";
import { withExplanation } from "./explanations.js";
import { ignoreLostClient } from "./status.js";

/** The diagnostics that the client shows, kept so that it is sent only the lists that differ. */
export class ShownDiagnostics {
  /** Only the files for which it shows any. */
  readonly #shown: Map<string, { readonly uri: string; readonly list: string }> = new Map();
  #sent: Promise<void> = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    private readonly linksCodes: boolean,
  ) {}

  /** Settles when the last list has been written. */
  get sent(): Promise<void> {
    return this.#sent;
  }

  has(file: string): boolean {
    return this.#shown.has(file);
  }

  /** A list that the client awaits is sent even where it is the same as before. */
  show(file: string, params: PublishDiagnosticsParams, { awaited }: { readonly awaited: boolean }): void {
    const { uri, diagnostics } = params;
    const list: string = JSON.stringify(diagnostics);
    const shown = this.#shown.get(file) ?? { uri, list: "[]" };
    if (shown.uri !== uri) this.#send({ uri: shown.uri, diagnostics: [] });
    if (awaited || shown.uri !== uri || shown.list !== list) this.#send(params);
    if (diagnostics.length === 0) this.#shown.delete(file);
    else this.#shown.set(file, { uri, list });
  }

  withdrawAll(): void {
    for (const { uri } of this.#shown.values()) this.#send({ uri, diagnostics: [] });
    this.#shown.clear();
  }

  #send(params: PublishDiagnosticsParams): void {
    const diagnostics = this.linksCodes ? params.diagnostics.map(withExplanation) : params.diagnostics;
    this.#sent = this.connection.sendDiagnostics({ ...params, diagnostics }).catch(ignoreLostClient);
  }
}
