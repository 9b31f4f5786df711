import { type Stats, statSync } from "node:fs";
import { parseArgs } from "node:util";
import { folderOf, isInside, normalizePath } from "../workspace/paths.js";
import { projectFolderOf } from "../workspace/project-folder.js";
import type { Workspace } from "../workspace/workspace.js";
import { UsageError } from "./command.js";
import { print } from "./output.js";
import { openProject } from "./project.js";

/**
 * Carries out `<command> [path] [--format <format>]`: collects a report and prints it. `folder` is the path
 * itself or, for a single file, its project's.
 */
export function reportOnPath<Report>(
  command: string,
  args: string[],
  formats: ReadonlyMap<string, (report: Report) => string>,
  collect: (workspace: Workspace, path: string, folder: string) => Report,
): void {
  const options = { format: { type: "string", default: "pretty" } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const format = formatNamed(values.format, formats);
  withPath(command, positionals, (...opened) => print(format(collect(...opened))));
}

export function formatNamed<Format>(name: string, formats: ReadonlyMap<string, Format>): Format {
  const format: Format | undefined = formats.get(name);
  if (format !== undefined) return format;
  throw new UsageError(`Unknown format "${name}". The formats are: ${[...formats.keys()].join(", ")}.`);
}

/** Opens the project of a command's one optional path, for as long as the work takes. */
export function withPath<Result>(
  command: string,
  positionals: readonly string[],
  work: (workspace: Workspace, path: string, folder: string) => Result,
): Result {
  if (positionals.length > 1) throw new UsageError(`${command} takes one path.`);

  const given: string = positionals[0] ?? process.cwd();
  const stats: Stats | undefined = statSync(given, { throwIfNoEntry: false });
  if (stats === undefined) throw new Error(`${given} does not exist.`);
  const path: string = normalizePath(given);
  const workspace: Workspace = openProject(stats.isDirectory() ? path : folderOf(path));
  try {
    if (!workspace.sourceFiles().some((file) => isInside(file, path))) {
      throw new Error(`Found no TypeScript or JavaScript source in ${given}.`);
    }
    return work(workspace, path, stats.isDirectory() ? path : projectFolderOf(path));
  } finally {
    workspace.dispose();
  }
}
