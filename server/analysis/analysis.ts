import type { Workspace } from "../workspace/workspace.js";
import { reportedIndex, usesIn } from "./diagnostics/file-under-check.js";
import { settingsProblems } from "./diagnostics/invalid-config.js";
import type { Diagnostic } from "./diagnostics/kind.js";
import { kindOfCode } from "./diagnostics/list.js";
import type { FileReport } from "./diagnostics/report.js";
import { checkFile, hasCurrentReport, reportedFiles, reportOf } from "./diagnostics/report.js";
import { activeDialects, codeOf } from "./dialects/active.js";
import type { BuildEdits } from "./dialects/callsight/build-edits.js";
import { buildEditsFor, type EditStyle } from "./dialects/callsight/build-edits.js";
import { emptyIndex } from "./index/records.js";
import { Restarts } from "./restarts.js";
import type { Callable } from "./signatures/callable.js";
import { Callables } from "./signatures/callables.js";
import type { Dialect } from "./sites/dialect.js";
import { tableOf } from "./sites/dialect.js";
import { Indexer } from "./sites/indexer.js";
import type { Snapshot } from "./snapshot/snapshot.js";
import { Files } from "./store/files.js";
import type { Query } from "./store/query.js";

/** How many files share one request for types. Each request costs a switch between the two processes. */
const batchSize = 25;

/** All that is kept for one set of settings and dialects. */
interface State {
  readonly activeDialects: Query<readonly Dialect[]>;
  readonly dialects: readonly Dialect[];
  readonly indexer: Indexer;
  readonly snapshot: Snapshot;
}

/** Keeps a snapshot in step with a workspace. Every answer is for the text as it is at that moment. */
export class Analysis {
  readonly #workspace: Workspace;
  readonly #restarts: Restarts;
  #state: State | undefined;
  /** The files that were reported on before the state was last begun anew. */
  readonly #outdated = new Set<string>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#restarts = new Restarts(workspace);
  }

  /** Completes the index, and puts a question to the snapshot. It is put again if the compiler dies meanwhile. */
  read<Answer>(question: (snapshot: Snapshot) => Answer): Answer {
    return this.#restarts.surviving(() => {
      const { indexer, snapshot } = this.#current();
      indexer.work(Number.POSITIVE_INFINITY);
      snapshot.evaluation.beginFile();
      return question(snapshot);
    });
  }

  report(file: string): FileReport {
    return this.read((snapshot) => reportOf(snapshot, file));
  }

  /** Does a slice of the pending indexing, and says how many files remain. */
  indexSome(milliseconds: number): number {
    return this.#restarts.surviving(() => this.#current().indexer.work(performance.now() + milliseconds));
  }

  /** Gives a compiler that was given up on one more start. */
  retry(): void {
    this.#restarts.retry();
  }

  /** The files whose report may differ from the last one given, deleted ones included. */
  staleFiles(): string[] {
    return this.read((snapshot) => {
      const reported = [...reportedFiles(snapshot)];
      for (const file of reported) this.#outdated.delete(file);
      const files = [
        ...this.#outdated,
        ...reported,
        ...snapshot.names.indexedFiles(),
        ...settingsProblems(snapshot).keys(),
      ];
      const stale = [...new Set(files)].filter((file) => !hasCurrentReport(snapshot, file));
      if (stale.length === 0) this.#restarts.endRound();
      return stale;
    });
  }

  /**
   * A file's diagnostics before the index is complete, from the files around it. Nothing where there are none, or where
   * one of them depends on what no file does, as an unknown name does.
   */
  earlyDiagnostics(file: string): readonly Diagnostic[] | undefined {
    return this.#restarts.surviving(() => {
      const { indexer, snapshot } = this.#current();
      indexer.scanAround(file);
      // Where a name may have several handlers, one that is not seen yet may take the arguments.
      if (!reportedIndex(snapshot, file)?.sites.every((site) => tableOf(site).unique)) return undefined;
      const { diagnostics } = checkFile(snapshot, file);
      return diagnostics.length > 0 && diagnostics.every(({ code }) => kindOfCode(code)?.isLocal)
        ? diagnostics
        : undefined;
    });
  }

  /** The reports of many files. Their types are asked for in batches. */
  reportAll(files: readonly string[]): FileReport[] {
    return this.read((snapshot) => {
      const untypedIn = (file: string) =>
        hasCurrentReport(snapshot, file) ? [] : usesIn(snapshot, reportedIndex(snapshot, file) ?? emptyIndex()).untyped;
      const reports: FileReport[] = [];
      for (let start = 0; start < files.length; start += batchSize) {
        const batch = files.slice(start, start + batchSize);
        snapshot.types.prefetchAcrossFiles(batch.flatMap(untypedIn));
        for (const file of batch) reports.push(reportOf(snapshot, file));
      }
      return reports;
    });
  }

  /** What the build step does to a file, and every file that this depends on. It needs no index. */
  buildEdits(file: string, style?: EditStyle): BuildEdits {
    // Each file of a build is work of its own, and a watching build must outlast a bad spell.
    this.#restarts.endRound();
    this.retry();
    return this.#restarts.surviving(() => buildEditsFor(this.#current().snapshot, file, style));
  }

  #current(): State {
    const changes = this.#workspace.takeChanges();
    const state = this.#state;
    if (state && !changes) return state;
    if (state && changes && !changes.everything) {
      state.snapshot.files.takeIn(changes);
      if (state.activeDialects.get() === state.dialects) return state;
    }
    for (const file of state ? reportedFiles(state.snapshot) : []) this.#outdated.add(file);
    // The changes are taken, so the old state must not be used again if the new one cannot be made.
    this.#state = undefined;
    this.#state = createState(new Files(this.#workspace));
    return this.#state;
  }
}

function createState(files: Files): State {
  const active = activeDialects(files);
  const dialects = active.get();
  const dialectCode = dialects.map(codeOf);
  const indexer = new Indexer(files, dialects, dialectCode);
  const { evaluation, types, names } = indexer;
  const callables = new Callables(evaluation, types, (entry, handler) =>
    dialectCode.reduce<Callable | undefined>(
      (found, code) => found ?? code.callableOf?.(snapshot, entry, handler),
      undefined,
    ),
  );
  const resultAt: Snapshot["resultAt"] = (node) =>
    dialectCode.map((code) => code.resultAt?.(snapshot, node)).find(Boolean);
  const snapshot: Snapshot = { files, evaluation, types, names, callables, resultAt, dialects, dialectCode, codeOf };
  return { activeDialects: active, dialects, indexer, snapshot };
}
