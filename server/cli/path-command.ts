import { type Stats, statSync } from "node:fs";
import { posix } from "node:path";
import { parseArgs } from "node:util";
import { isInside, normalizePath } from "../workspace/paths.js";
import { projectFolderOf } from "../workspace/project-folder.js";
import type { Workspace } from "../workspace/workspace.js";
import { UsageError } from "./command.js";
import { openProject } from "./project.js";

/**
 * Carries out `<command> [path] [--format <format>]`: collects a report, prints it and returns it. `folder` is the path
 * itself or, for a single file, its project's.
 */
export function reportOnPath<Report>(
  command: string,
  args: string[],
  formats: ReadonlyMap<string, (report: Report, switches: ReadonlySet<string>) => string>,
  collect: (workspace: Workspace, path: string, folder: string) => Report,
  switches: readonly string[] = [],
): Report {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...Object.fromEntries(switches.map((name) => [name, { type: "boolean" } as const])),
      format: { type: "string", default: "pretty" },
    },
  });
  const format = formats.get(values.format);
  if (format === undefined) {
    throw new UsageError(`Unknown format "${values.format}". The formats are: ${[...formats.keys()].join(", ")}.`);
  }
  return withPath(command, positionals, (workspace, path, folder) => {
    const report: Report = collect(workspace, path, folder);
    process.stdout.write(format(report, new Set(Object.keys(values))));
    return report;
  });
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
  const workspace: Workspace = openProject(stats.isDirectory() ? path : posix.dirname(path), { withSiblings: true });
  try {
    if (!workspace.sourceFiles().some((file) => isInside(file, path))) {
      throw new Error(`Found no TypeScript or JavaScript source in ${given}.`);
    }
    return work(workspace, path, stats.isDirectory() ? path : projectFolderOf(path));
  } finally {
    workspace.dispose();
  }
}
