import { setTimeout as sleep } from "node:timers/promises";
import type { Connection, Diagnostic, DiagnosticTag } from "vscode-languageserver";
import { workspaceSummary } from "../features/coverage.js";
import { diagnostics, protocolDiagnostic } from "../features/diagnostics.js";
import type { Summary } from "../protocol.js";
import { CompilerKeepsStopping } from "../workspace/compiler.js";
import { Progress } from "./progress.js";
import type { Session } from "./session.js";
import { ShownDiagnostics } from "./shown-diagnostics.js";
import type { StatusReporter } from "./status.js";
import { letMessageThrough, sliceMilliseconds } from "./turns.js";

/** How long a compiler that keeps stopping is left alone. The rest doubles each time that it fails again. */
const firstRestMilliseconds = 2000;
const longestRestMilliseconds = 300_000;

/** With this many files left to index, an open file is checked ahead of them. */
const longIndexing = 300;

/** What the client shows in open files, beyond the findings. */
export interface Decorations {
  tags(): readonly DiagnosticTag[];
  /** Called when a change has been worked in that may show in an open file other than the edited one. */
  outdated(): void;
}

/**
 * Keeps the client's diagnostics up to date: first the edited files, then the other open ones, then the rest.
 * A list is computed and queued for sending in one turn, so an older one never follows a newer one.
 */
export class Publisher {
  /** The files that were opened, edited or closed since they were last checked, the latest last. */
  readonly #touched: Set<string> = new Set();
  /** The files that are known to need a check, since the last change. */
  readonly #stale: Set<string> = new Set();
  readonly #checkedEarly: Set<string> = new Set();
  /** The files that analysis failed on. They are tried again after the next change. */
  readonly #failed: Set<string> = new Set();
  readonly #shown: ShownDiagnostics;
  /** The open files that have not been looked at since the last change. Their hints are in no report. */
  readonly #undecorated: Set<string> = new Set();
  #decorations: Decorations | undefined;
  #decorationsOutdated = false;
  #onSettled: (() => void) | undefined;
  #changes = 0;
  #working = false;
  #cancelled = false;
  #restMilliseconds: number = firstRestMilliseconds;
  /** Set from the moment that the compiler is given up on, until it is tried again. */
  #rest: Promise<void> | undefined;
  readonly #progress: Progress;

  constructor(
    connection: Connection,
    private readonly session: Session,
    private readonly status: StatusReporter,
  ) {
    const linksCodes: boolean = session.capabilities.textDocument?.publishDiagnostics?.codeDescriptionSupport === true;
    this.#shown = new ShownDiagnostics(connection, linksCodes);
    this.#progress = new Progress(connection, () => {
      this.#cancelled = true;
    });
  }

  decorate(decorations: Decorations): void {
    this.#decorations = decorations;
  }

  /** The listener is called whenever all changes have been worked in. */
  onSettled(listener: () => void): void {
    this.#onSettled = listener;
  }

  get isWorking(): boolean {
    return this.#working;
  }

  start(): void {
    this.status.indexing();
    this.refresh();
  }

  /** A file was opened, edited or closed. */
  touch(file: string): void {
    this.#touched.delete(file);
    this.#touched.add(file);
    this.#changed([...this.session.versions.keys()].filter((open) => open !== file));
  }

  /** Something changed that may affect any file. */
  refresh(): void {
    this.#changed([...this.session.versions.keys()]);
  }

  /** Analysis failed as a whole. What is shown may no longer be true, and the next change tries again. */
  failed(error: unknown): void {
    this.status.failed(error);
    if (!(error instanceof CompilerKeepsStopping) || this.#rest) return;
    this.#shown.withdrawAll();
    this.#rest = sleep(this.#restMilliseconds, undefined, { ref: false });
    this.#restMilliseconds = Math.min(2 * this.#restMilliseconds, longestRestMilliseconds);
  }

  #changed(affectedOpenFiles: readonly string[]): void {
    for (const file of affectedOpenFiles) this.#undecorated.add(file);
    this.#decorationsOutdated ||= affectedOpenFiles.length > 0;
    this.#changes++;
    this.#stale.clear();
    this.#failed.clear();
    this.#cancelled = false;
    if (!this.#working) void this.#work();
  }

  async #work(): Promise<void> {
    this.#working = true;
    try {
      if (this.#rest) {
        await this.#rest;
        this.#rest = undefined;
        this.session.analysis.retry();
      }
      do await this.#yieldToClient();
      while (!this.session.ended.aborted && !this.#cancelled && this.#slice());
      if (this.#cancelled) this.status.cancelled();
    } catch (error) {
      this.failed(error);
    } finally {
      this.#progress.end();
      this.#working = false;
    }
  }

  /** Lets requests through, and takes in all edits that are waiting so that only the last is checked. */
  async #yieldToClient(): Promise<void> {
    await this.#shown.sent;
    let seen: number;
    do {
      seen = this.#changes;
      await letMessageThrough();
    } while (seen !== this.#changes);
  }

  /** Returns whether there may be more to do. */
  #slice(): boolean {
    const { analysis } = this.session;
    const unindexed: number = analysis.indexSome(sliceMilliseconds);
    if (unindexed > 0) {
      this.status.indexing();
      this.#progress.report("Indexing", unindexed);
      if (unindexed >= longIndexing) this.#checkEarly();
      return true;
    }
    const files: string[] = this.#mostUrgent();
    if (files.length === 0) {
      if (this.#decorationsOutdated) this.#decorations?.outdated();
      this.#decorationsOutdated = false;
      this.#restMilliseconds = firstRestMilliseconds;
      if (this.#failed.size === 0) analysis.read(({ names }) => this.status.ready(names));
      this.status.summarizeSoon(() => this.#summary());
      this.#onSettled?.();
      return false;
    }
    const deadline: number = performance.now() + sliceMilliseconds;
    for (const file of files) {
      this.#check(file);
      if (performance.now() > deadline) break;
    }
    return true;
  }

  #summary(): Summary | undefined {
    if (this.#working || this.session.ended.aborted) return undefined;
    try {
      return this.session.analysis.read(workspaceSummary);
    } catch (error) {
      this.failed(error);
      return undefined;
    }
  }

  /** The file that the user is looking at need not wait for the whole index. It is checked again after that. */
  #checkEarly(): void {
    const file: string | undefined = [...this.#touched].at(-1);
    const version: number | undefined = file === undefined ? undefined : this.session.versions.get(file);
    if (file === undefined || version === undefined || this.#shown.has(file) || this.#checkedEarly.has(file)) return;
    this.#checkedEarly.add(file);
    const found = this.session.analysis
      .earlyDiagnostics(file)
      ?.map((each) => protocolDiagnostic({ locator: this.session.locator() }, each));
    if (!found) return;
    const uri: string = this.session.uris.uriOf(file);
    this.#shown.show(file, { uri, version, diagnostics: found }, { awaited: true });
  }

  #mostUrgent(): string[] {
    if (this.#touched.size > 0) return [...this.#touched].slice(-1);
    if (this.#undecorated.size > 0) return [...this.#undecorated];
    // Asking again after each slice would take time in proportion to the square of the number of files.
    if (this.#stale.size === 0)
      for (const file of this.session.analysis.staleFiles()) if (!this.#failed.has(file)) this.#stale.add(file);
    if (this.#stale.size > 0) this.#progress.report("Checking", this.#stale.size);
    const open: string[] = [...this.session.versions.keys()].filter((file) => this.#stale.has(file));
    return open.length > 0 ? open : [...this.#stale];
  }

  #check(file: string): void {
    const touched: boolean = this.#touched.delete(file);
    this.#undecorated.delete(file);
    this.#stale.delete(file);
    const tags = this.session.versions.has(file) ? this.#decorations?.tags() : undefined;
    let found: Diagnostic[] = [];
    try {
      found = this.session.read((context) => diagnostics(context, file, tags));
    } catch (error) {
      if (error instanceof CompilerKeepsStopping) throw error;
      // The file's old diagnostics go, since they may no longer be true.
      this.#failed.add(file);
      this.status.failed(error);
    }
    const uri: string = this.session.uris.uriOf(file);
    const version: number | undefined = this.session.versions.get(file);
    // The client may be waiting to hear about each version of an open file.
    const awaited: boolean = touched && version !== undefined;
    this.#shown.show(file, { uri, version, diagnostics: found }, { awaited });
  }
}
