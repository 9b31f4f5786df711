import MagicString, { type SourceMap } from "magic-string";
import { Analysis } from "../analysis/analysis.js";
import type { BuildEdits, EditStyle } from "../analysis/dialects/callsight/build-edits.js";
import type { EmitOptions } from "../workspace/compiler-options.js";
import { isDeclarationFile, isInstalled, isScript, normalizePath } from "../workspace/paths.js";
import { projectFolderOf } from "../workspace/project-folder.js";
import { Workspace } from "../workspace/workspace.js";
import { applyBuildEdits } from "./apply.js";
import { type Compiled, insertionsInCompiled } from "./compiled.js";

export interface Transformed {
  readonly code: string;
  readonly map: SourceMap;
}

/** The compiler of a watching build is let go after this long without work, and started again on demand. */
const idleMilliseconds = 60_000;

/** The build step for any number of projects. It starts a compiler for a project when a file of it first needs one. */
export class BuildStep {
  readonly #projects = new Map<string, { workspace: Workspace; analysis: Analysis }>();
  readonly #style: EditStyle;
  #idle: NodeJS.Timeout | undefined;

  constructor(style: EditStyle = "plain") {
    this.#style = style;
  }

  static appliesTo(path: string): boolean {
    return isScript(path) && !isDeclarationFile(path) && !isInstalled(path.replaceAll("\\", "/"));
  }

  /**
   * Nothing where the file leaves no type to the build step. `watch` is told the files that the result depends on.
   * With `compiled`, the types are read from `code` and written into what another tool has made of it.
   *
   * @throws where a type has no run-time form, naming each such place.
   */
  transform(
    path: string,
    code: string,
    watch: (file: string) => void = () => {},
    compiled?: Compiled,
  ): Transformed | undefined {
    // Whatever a file imports may be one of these under another name.
    if (!/\b(?:reflect|typeOf|registerAll|import|require)\b/.test(code)) return undefined;
    const file = normalizePath(path);
    const text = code.replace(/^\uFEFF/, "");
    const edits: BuildEdits = this.#editsFor(file, text);
    for (const dependency of edits.files) if (dependency !== file) watch(dependency);
    clearTimeout(this.#idle);
    this.#idle = setTimeout(() => this.dispose(), idleMilliseconds).unref();
    const isMoved = compiled && edits.problems.length === 0;
    const source = new MagicString(isMoved ? compiled.code : text);
    applyBuildEdits(
      isMoved ? { ...edits, insertions: insertionsInCompiled(edits, file, compiled) } : edits,
      file,
      source,
    );
    if (!source.hasChanged()) return undefined;
    return {
      code: source.toString(),
      map: source.generateMap({ source: path, hires: "boundary", includeContent: true }),
    };
  }

  /** The workspace file that an import names, by the rules of its project's tsconfig. */
  resolve(specifier: string, importer: string): string | undefined {
    const from = normalizePath(importer);
    return this.#projectOf(from).workspace.resolveModule(specifier, from);
  }

  emitOptions(path: string): EmitOptions {
    const file = normalizePath(path);
    return this.#projectOf(file).workspace.optionsOf(file).emitOptions;
  }

  /** Looks for changes on the disk, before another build. */
  refresh(): void {
    for (const { workspace } of this.#projects.values()) workspace.rescan();
  }

  changed(path: string): void {
    for (const { workspace } of this.#projects.values()) workspace.filesChanged([normalizePath(path)]);
  }

  dispose(): void {
    clearTimeout(this.#idle);
    for (const { workspace } of this.#projects.values()) workspace.dispose();
    this.#projects.clear();
  }

  #editsFor(file: string, text: string): BuildEdits {
    const { workspace, analysis } = this.#projectOf(file);
    if (workspace.text(file) !== text) workspace.filesChanged([file]);
    if (workspace.text(file) === text) return analysis.buildEdits(file, this.#style);
    // An earlier plugin has changed the code, and the edits have to fit what is at hand. Other files still take their
    // types from the source, since what the plugin made of it may have none.
    workspace.setBuffer(file, text);
    try {
      return analysis.buildEdits(file, this.#style);
    } finally {
      workspace.closeBuffer(file);
    }
  }

  #projectOf(file: string): { workspace: Workspace; analysis: Analysis } {
    const root = projectFolderOf(file);
    let project = this.#projects.get(root);
    if (!project) {
      const workspace = new Workspace({ roots: [root] });
      project = { workspace, analysis: new Analysis(workspace) };
      this.#projects.set(root, project);
    }
    return project;
  }
}
