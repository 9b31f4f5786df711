import { type Connection, MessageType, ShowMessageNotification } from "vscode-languageserver";
import type { Names } from "../analysis/index/name-index.js";
import { type Status, type Summary, statusNotification } from "../protocol.js";

const pauseMilliseconds = 500;

/** Tells the client how analysis is doing, without repeating itself. */
export class StatusReporter {
  #last: Status | undefined;
  #summary: Summary | undefined;
  #pause: NodeJS.Timeout | undefined;
  readonly #faults: Set<string> = new Set();

  constructor(
    private readonly connection: Connection,
    private readonly wanted: boolean,
  ) {}

  indexing(): void {
    this.#send({ state: "indexing", entries: this.#last?.entries ?? 0 });
  }

  ready(names: Names): void {
    const entries: number = names.entryCount();
    const hasOnlyCalls = entries === 0 && names.hasCalls() && ({ hasOnlyCalls: true } as const);
    this.#send({ state: "ready", entries, ...hasOnlyCalls, ...(this.#summary && { summary: this.#summary }) });
  }

  /** A summary reads every file, so it waits until edits pause. `summarize` gives none where another has come. */
  summarizeSoon(summarize: () => Summary | undefined): void {
    clearTimeout(this.#pause);
    if (!this.wanted) return;
    this.#pause = setTimeout(() => {
      const summary: Summary | undefined = this.#last?.state === "ready" ? summarize() : undefined;
      if (!summary || !this.#last) return;
      this.#summary = summary;
      this.#send({ ...this.#last, summary });
    }, pauseMilliseconds).unref();
  }

  cancelled(): void {
    const message = "Checking was cancelled. It goes on at the next change.";
    this.#send({ state: "error", entries: this.#last?.entries ?? 0, message });
  }

  failed(error: unknown): void {
    const message: string = error instanceof Error ? error.message : String(error);
    this.#send({ state: "error", entries: this.#last?.entries ?? 0, message });
    if (this.#faults.has(message)) return;
    this.#faults.add(message);
    this.connection.console.error((error instanceof Error && error.stack) || message);
    // Without a status item, the user would take the silence for a clean project.
    if (!this.wanted && this.#faults.size === 1) {
      showMessage(this.connection, MessageType.Error, `Callsight could not check everything: ${message}`);
    }
  }

  #send(status: Status): void {
    if (JSON.stringify(status) === JSON.stringify(this.#last)) return;
    this.#last = status;
    if (this.wanted) this.connection.sendNotification(statusNotification, status).catch(ignoreLostClient);
  }
}

/** `connection.window` would send a request, which a client need not support. Every client takes the notification. */
export function showMessage(connection: Connection, type: MessageType, message: string): void {
  connection.sendNotification(ShowMessageNotification.type, { type, message }).catch(ignoreLostClient);
}

/** VS Code would make a link of `[text](target)` in a message that holds a name or a path. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "] (");
}

/** A notification fails only when the client has gone, and then the server is about to exit. */
export function ignoreLostClient(): void {}
