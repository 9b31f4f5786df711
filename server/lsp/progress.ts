import type { Connection, WorkDoneProgressServerReporter } from "vscode-languageserver";

/** Work is shown once it has this many files before it, or has taken this long. Less would flicker at each key. */
const manyFiles = 200;
const longMilliseconds = 1000;

type Phase = "Indexing" | "Checking";

interface Work {
  readonly began: number;
  phase: Phase;
  /** The most files that were left in this phase. */
  total: number;
  percentage: number;
  requested: boolean;
  reporter?: WorkDoneProgressServerReporter;
}

/** Shows long background work as `$/progress`, in a client that supports it. */
export class Progress {
  #work: Work | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly cancel: () => void,
  ) {}

  report(phase: Phase, filesLeft: number): void {
    this.#work ??= { began: performance.now(), phase, total: 0, percentage: 0, requested: false };
    const work: Work = this.#work;
    work.total = Math.max(work.phase === phase ? work.total : 0, filesLeft, 1);
    work.phase = phase;
    if (!work.requested && (filesLeft >= manyFiles || performance.now() - work.began > longMilliseconds)) {
      work.requested = true;
      // A client that refuses the token gets the work done all the same.
      this.#begin(work).catch(() => undefined);
    }
    // Each phase is one half. The protocol wants a percentage that never falls, although more work may turn up.
    const percentage: number = (phase === "Indexing" ? 0 : 50) + Math.floor(50 * (1 - filesLeft / work.total));
    if (percentage <= work.percentage) return;
    work.percentage = percentage;
    work.reporter?.report(percentage, `${phase}, ${filesLeft} ${filesLeft === 1 ? "file" : "files"} left`);
  }

  end(): void {
    this.#work?.reporter?.done();
    this.#work = undefined;
  }

  async #begin(work: Work): Promise<void> {
    const reporter: WorkDoneProgressServerReporter = await this.connection.window.createWorkDoneProgress();
    reporter.begin("Callsight", work.percentage, work.phase, true);
    if (this.#work !== work) return reporter.done();
    work.reporter = reporter;
    reporter.token.onCancellationRequested(() => {
      if (this.#work === work) this.cancel();
    });
  }
}
