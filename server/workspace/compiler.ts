import { accessSync, constants, statSync } from "node:fs";
import type { SourceFile } from "typescript/ast";
import { createFileSystemLayer } from "typescript/fs";
import type { RawCompilerOptions } from "typescript/proto";
import { API, type Project, type ProjectId, type RetainedSourceFile, type Snapshot } from "typescript/sync";
import { closeChannelOnExit } from "./channel.js";
import { hasTypesFileName, textForAnalysis } from "./generated-types.js";
import { readText } from "./read-text.js";
import { endingWithThisProcess } from "./watchdog.js";

/** What a program is made of. The same object stands for the same program. */
export interface ProgramPlan {
  readonly files: readonly string[];
  readonly options: RawCompilerOptions;
  /** The text of those among the files that are on no disk, as it is now. */
  virtualFiles(): readonly ParserInput[];
}

export interface ParserInput {
  readonly path: string;
  readonly text: string;
}

export interface CompilerStart {
  /** The native compiler, where it is not the installed `typescript` package's. */
  readonly compilerPath?: string | undefined;
  /** Whether it serves one command, so that its speed matters more than its memory. */
  readonly isShortLived?: boolean;
}

/** Whether an error from a request means that the compiler process is gone. */
export function isCompilerDeath(error: unknown): boolean {
  return error instanceof Error && /Unexpected EOF|EPIPE|EBADF|ECONNRESET|SyncRpcChannel/.test(error.message);
}

export class CompilerKeepsStopping extends Error {
  constructor(cause: unknown) {
    super("The TypeScript compiler keeps stopping.", { cause });
  }
}

/** TypeScript kills a child that failed to start, and with no process id that signals the whole process group. */
function requireExecutable(path: string | undefined): void {
  if (path !== undefined && !isExecutable(path)) throw new Error(`The compiler ${path} is not an executable file.`);
}

/** The compiler is a Go program, which collects its garbage whenever its heap has grown by this many percent. */
function withHeapGrowth<Result>(percent: number, start: () => Result): Result {
  if (process.env.GOGC !== undefined) return start();
  process.env.GOGC = String(percent);
  try {
    return start();
  } finally {
    delete process.env.GOGC;
  }
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * The native compiler process. Syntax trees are parsed one by one and need no program; a program is built only
 * when a type is asked for, and learns of edits only then.
 */
export class Compiler {
  readonly #cwd: string;
  readonly #executable: string | undefined;
  readonly #isShortLived: boolean;
  #api: API | undefined;
  #snapshot: Snapshot | undefined;
  /** A snapshot whose programs were dropped. Until the next one is made, it keeps their parsed files for that one. */
  #retired: Snapshot | undefined;
  readonly #trees = new Map<string, { text: string; lease: RetainedSourceFile }>();
  readonly #programs = new Map<ProgramPlan, ProjectId>();
  /** Text that programs see in place of the disk's. */
  readonly #overlays = new Map<string, string>();
  readonly #unsent = new Set<string>();

  constructor(cwd: string, { compilerPath, isShortLived = false }: CompilerStart) {
    requireExecutable(compilerPath);
    this.#cwd = cwd;
    this.#executable = compilerPath;
    this.#isShortLived = isShortLived;
  }

  get started(): boolean {
    return this.#api !== undefined;
  }

  get api(): API {
    if (this.#api) return this.#api;
    // An install or an update may have removed it since the last start.
    requireExecutable(this.#executable);
    const start = (): API => new API({ cwd: this.#cwd, tsserverPath: this.#executable });
    this.#api = withHeapGrowth(this.#isShortLived ? 400 : 50, () => endingWithThisProcess(start));
    closeChannelOnExit(this.#api);
    return this.#api;
  }

  parse({ path, text }: ParserInput): SourceFile {
    const known = this.#trees.get(path);
    if (known?.text === text) return known.lease.sourceFile;
    const lease = this.api.createSourceFile(path, text);
    known?.lease.dispose();
    this.#trees.set(path, { text, lease });
    return lease.sourceFile;
  }

  forget(path: string): void {
    const known = this.#trees.get(path);
    this.#trees.delete(path);
    known?.lease.dispose();
  }

  setText(path: string, text: string): void {
    this.#overlays.set(path, textForAnalysis(path, text));
    this.#unsent.add(path);
  }

  project(plan: ProgramPlan): Project {
    const id = this.#programs.get(plan);
    if (!id)
      for (const { path, text } of plan.virtualFiles()) if (this.#overlays.get(path) !== text) this.setText(path, text);
    for (const path of id ? [] : plan.files.filter(hasTypesFileName)) {
      if (!this.#overlays.has(path)) this.setText(path, readText(path) ?? "");
    }
    if (!id || this.#unsent.size > 0) this.#advance(id ? undefined : plan);
    const project = this.#snapshot?.getProject(this.#programs.get(plan) as ProjectId);
    if (!project) throw new Error("The compiler did not load the project.");
    return project;
  }

  #advance(plan: ProgramPlan | undefined): void {
    const changed = [...this.#unsent];
    const request = {
      fileSystem: createFileSystemLayer(changed.map((path) => [path, this.#overlays.get(path) ?? ""] as const)),
      createPrograms: plan ? [{ rootFiles: plan.files, compilerOptions: plan.options }] : [],
    };
    const previous = this.#snapshot;
    const next = previous
      ? previous.update({ ...request, fileNotifications: { changed }, ensurePrograms: true })
      : this.api.createSnapshot(request);
    this.#snapshot = next;
    this.#unsent.clear();
    const created = next.operation.createdPrograms?.[0];
    if (plan && created) this.#programs.set(plan, created.id);
    previous?.dispose();
    this.#retired?.dispose();
    this.#retired = undefined;
  }

  /** Drops every program, so that the next one reads the disk afresh, but for these texts. */
  resetPrograms(overlays: ReadonlyMap<string, string>): void {
    this.#retired ??= this.#snapshot;
    this.#snapshot = undefined;
    this.#programs.clear();
    this.#overlays.clear();
    this.#unsent.clear();
    for (const [path, text] of overlays) this.setText(path, text);
  }

  /** Ends the process. The next request starts a new one. */
  stop(): void {
    const api = this.#api;
    this.#api = undefined;
    this.#snapshot = undefined;
    this.#retired = undefined;
    this.#trees.clear();
    this.#programs.clear();
    try {
      api?.close();
    } catch (error) {
      if (!isCompilerDeath(error)) throw error;
    }
  }
}
