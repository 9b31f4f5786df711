import type { Workspace } from "../workspace/workspace.js";
import { Callables } from "./callables.js";
import { type Derived, Memo } from "./changes.js";
import { handedArguments, placeOfArgument, shapesOf } from "./checks/call-arguments.js";
import { argumentsToAskAbout, checkFile } from "./checks/check-file.js";
import { type CheckContext, configDiagnostics } from "./checks/context.js";
import { describeEntry } from "./describe.js";
import { Indexer } from "./indexer.js";
import { type BuildEdits, buildEditsFor } from "./lowering/build-edits.js";
import type {
  CallArguments,
  Diagnostic,
  DiagnosticCode,
  Entry,
  EntryDescription,
  FileReport,
  RunTarget,
  Site,
} from "./model.js";
import { Restarts } from "./restarts.js";
import { runTargetOf } from "./run-target.js";
import type { IndexedEntry, IndexedSite } from "./sites/records.js";

const emptyReport: FileReport = { diagnostics: [], registrations: 0, calls: 0, unchecked: [], openings: [] };

const localCodes: ReadonlySet<DiagnosticCode> = new Set<DiagnosticCode>([
  "argument-count",
  "argument-type",
  "unknown-property",
  "result-type",
  "unreflectable-type",
  "unclonable-argument",
]);

interface State extends CheckContext {
  readonly reports: Map<string, Derived & { readonly report: FileReport }>;
  readonly descriptions: Memo<IndexedEntry, EntryDescription>;
}

/** What is known of a workspace's registries. Every answer is for the text as it is at that moment. */
export class Analysis {
  readonly #workspace: Workspace;
  #state: State | undefined;
  /** The files that were reported on before the index was last begun anew, and not since. */
  readonly #outdated = new Set<string>();
  readonly #restarts: Restarts;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#restarts = new Restarts(workspace);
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
    return this.#query(({ indexer, reports }) => {
      const stale = [...indexer.files(), ...this.#workspace.problems().keys()].filter((file) => {
        const known = reports.get(file);
        return !known || indexer.changes.isStale(known);
      });
      if (stale.length === 0) this.#restarts.endRound();
      return [...new Set([...this.#outdated, ...stale])];
    });
  }

  report(file: string): FileReport {
    return this.#query((state) => {
      const { indexer, reports } = state;
      this.#outdated.delete(file);
      const known = reports.get(file);
      if (known && !indexer.changes.isStale(known)) return known.report;
      const { result: report, reads } = indexer.evaluation.track(() => {
        const problems = this.#workspace.problems().get(file);
        if (problems) return { ...emptyReport, diagnostics: configDiagnostics(file, problems) };
        const index = indexer.indexOf(file);
        return index && this.#isReported(file) ? checkFile(state, file, index) : emptyReport;
      });
      reports.set(file, { report, reads, tick: indexer.changes.now });
      return report;
    });
  }

  /**
   * A file's diagnostics before the index is complete, from the files around it. Nothing where there are none, or where
   * one of them depends on what no file does, as an unknown name does.
   */
  earlyDiagnostics(file: string): readonly Diagnostic[] | undefined {
    return this.#restarts.surviving(() => {
      const state = this.#current();
      state.indexer.scanAround(file);
      const index = this.#isReported(file) ? state.indexer.indexOf(file) : undefined;
      // Where a name may have several handlers, one that is not seen yet may take the arguments.
      if (!index?.sites.every(({ definition, table }) => definition.tables?.[table]?.unique)) return undefined;
      const { diagnostics } = checkFile(state, file, index);
      return diagnostics.length > 0 && diagnostics.every(({ code }) => localCodes.has(code)) ? diagnostics : undefined;
    });
  }

  /** Says which file's report is wanted after the next one, so that the compiler can work on it meanwhile. */
  expect(file: string | undefined): void {
    this.#query((state) => {
      const index = file === undefined || !this.#isReported(file) ? undefined : state.indexer.indexOf(file);
      if (index) state.indexer.types.askAhead(argumentsToAskAbout(state, index));
    });
  }

  sitesIn(file: string): readonly Site[] {
    return this.#query(
      ({ indexer }) => indexer.indexOf(file)?.sites.filter((site) => indexer.names.reachOf(site)) ?? [],
    );
  }

  /** The innermost site whose call holds the offset. In a chain, that is the link whose own arguments do. */
  siteAt(file: string, offset: number): Site | undefined {
    const holding = this.sitesIn(file).filter(
      ({ place, embedded }) => !embedded && place.start <= offset && offset <= place.end,
    );
    return holding.sort((a, b) => a.place.end - a.place.start - (b.place.end - b.place.start))[0];
  }

  /** The entries that a site's names reach. */
  entriesFor(site: Site): readonly Entry[] {
    return this.#query(({ indexer: { names } }) => {
      const view = names.viewOf(site as IndexedSite);
      return view ? [...new Set(site.names.flatMap(({ text }) => names.entriesNamed(view, text)))] : [];
    });
  }

  entries(): readonly Entry[] {
    return this.#query(({ indexer }) =>
      [...indexer.files()].sort().flatMap((file) => {
        const index = indexer.indexOf(file);
        return index ? indexer.names.entriesIn(index).filter(({ site }) => indexer.names.reachOf(site)) : [];
      }),
    );
  }

  /** How many names are registered, without listing them. */
  entryCount(): number {
    return this.#query(({ indexer }) => indexer.names.entryCount());
  }

  describe(entry: Entry): EntryDescription {
    const indexed = entry as IndexedEntry;
    return this.#query(({ indexer, callables, descriptions }) =>
      descriptions.get(indexed, () => describeEntry(indexer.types, callables, indexed)),
    );
  }

  argumentsOf(site: Site): CallArguments {
    const indexed = site as IndexedSite;
    return this.#query((state) => {
      const terms = handedArguments(state, indexed, indexed.args);
      return { ...shapesOf(state, terms), places: terms.items.map((term) => placeOfArgument(indexed, term)) };
    });
  }

  runTarget(entry: Entry): RunTarget | undefined {
    return this.#query((state) => runTargetOf(state, entry as IndexedEntry));
  }

  /** What the build step does to a file, and every file that this depends on. It needs no index. */
  buildEdits(file: string): BuildEdits {
    // Each file of a build is work of its own, and a watching build must outlast a bad spell.
    this.#restarts.endRound();
    this.retry();
    return this.#restarts.surviving(() => {
      const { reflections, imports } = this.#current().indexer;
      const edits = buildEditsFor(reflections, file);
      const isAffected = edits.insertions.length > 0 || edits.problems.length > 0;
      return isAffected ? { ...edits, files: new Set([...edits.files, ...imports.dependenciesOf(file)]) } : edits;
    });
  }

  /** For the functions in `queries/`, which answer what only one feature asks. The index is complete meanwhile. */
  ask<Answer>(question: (context: CheckContext) => Answer): Answer {
    return this.#query(question);
  }

  #isReported(file: string): boolean {
    return !this.#workspace.configOf(file)?.excludes(file) && !this.#workspace.isSilent(file);
  }

  #query<Answer>(ask: (state: State) => Answer): Answer {
    return this.#restarts.surviving(() => {
      const state = this.#current();
      state.indexer.work(Number.POSITIVE_INFINITY);
      return ask(state);
    });
  }

  #current(): State {
    const { layout, edited } = this.#workspace.takeChanges();
    const state = this.#state;
    // The changes are taken, so a state that fails to take them in must not be used again.
    this.#state = undefined;
    try {
      if (state && !layout && [...edited].every((file) => state.indexer.edited(file))) this.#state = state;
    } finally {
      if (!this.#state) for (const file of state?.reports.keys() ?? []) this.#outdated.add(file);
    }
    if (this.#state) return this.#state;
    const indexer = new Indexer(this.#workspace);
    this.#state = {
      indexer,
      callables: new Callables(indexer),
      reports: new Map(),
      descriptions: new Memo(indexer.changes, indexer.evaluation),
    };
    return this.#state;
  }
}
