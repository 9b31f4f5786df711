import { Analysis } from "../analysis/analysis.js";
import { settingsProblems } from "../analysis/diagnostics/invalid-config.js";
import type { Diagnostic } from "../analysis/diagnostics/kind.js";
import type { FileReport } from "../analysis/diagnostics/report.js";
import type { Remark } from "../analysis/index/records.js";
import { Locator } from "../features/locator.js";
import { type Extent, extentOf } from "../features/summary.js";
import { folderOf, isInside, isScript } from "../workspace/paths.js";
import type { Workspace } from "../workspace/workspace.js";

/** What `callsight check` found, for a format to print. */
export interface CheckResult extends Extent {
  /** The folder that was checked or, for a single file, its project's. */
  readonly folder: string;
  readonly files: number;
  readonly registrations: number;
  readonly openings: readonly Remark[];
  readonly unusedIgnores: readonly Remark[];
  /** In order of file and position. */
  readonly diagnostics: readonly Diagnostic[];
  readonly locator: Locator;
  /** With a baseline: how many findings it kept out of `diagnostics`, and how many of its own no longer occur. */
  readonly baseline?: { readonly known: number; readonly gone: number };
}

/** After such an error, the other findings cannot be relied on. */
export function isConfigError({ code, severity }: Diagnostic): boolean {
  return code === "invalid-config" && severity === "error";
}

/** Checks the files at or under `path`. */
export function checkPath(workspace: Workspace, path: string, folder: string): CheckResult {
  const analysis: Analysis = new Analysis(workspace);
  const isChecked = (file: string): boolean => isInside(file, path);
  const sourceFiles: string[] = workspace.sourceFiles().filter(isChecked);
  // A configuration file is no source file, but may have a report, and may govern from above the path.
  const governing: string[] = [path, ...sourceFiles].flatMap((file) => workspace.configOf(file)?.path ?? []);
  // So may a tsconfig, and a script that could not be read weakens the check wherever it is.
  const problems = analysis.read(settingsProblems);
  const bearsOnPath = (file: string): boolean =>
    problems.has(file) && (isScript(file) || isInside(path, folderOf(file)));
  const reported: string[] = analysis.staleFiles().filter((file) => isChecked(file) || bearsOnPath(file));
  const files: Set<string> = new Set([...sourceFiles, ...governing, ...reported]);
  const reports: FileReport[] = analysis.reportAll([...files].sort());
  return {
    folder,
    files: sourceFiles.length,
    registrations: reports.reduce((sum, { registrations }) => sum + registrations, 0),
    ...analysis.read((snapshot) => extentOf(snapshot, sourceFiles, reports)),
    openings: reports.flatMap((report) => report.openings),
    unusedIgnores: reports.flatMap((report) => report.unusedIgnores),
    diagnostics: reports.flatMap((report) => report.diagnostics.toSorted((a, b) => a.place.start - b.place.start)),
    locator: new Locator(workspace),
  };
}
