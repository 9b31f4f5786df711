import { type Stats, statSync } from "node:fs";
import { posix } from "node:path";
import { parseArgs } from "node:util";
import { normalizePath } from "../workspace/paths.js";
import type { Workspace } from "../workspace/workspace.js";
import { exitCodes, UsageError } from "./command.js";
import { collectFindings, type Findings } from "./findings.js";
import { formatJson } from "./format-json.js";
import { formatPretty } from "./format-pretty.js";
import { openProject } from "./project.js";

const formats: ReadonlyMap<string, (findings: Findings) => string> = new Map([
  ["pretty", (findings: Findings) => formatPretty(findings, process.stdout.isTTY && process.stdout.hasColors())],
  ["json", formatJson],
]);

export function main(args: string[]): number {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { format: { type: "string", default: "pretty" } },
  });
  const format = formats.get(values.format);
  if (format === undefined) {
    throw new UsageError(`Unknown format "${values.format}". The formats are: ${[...formats.keys()].join(", ")}.`);
  }
  if (positionals.length > 1) throw new UsageError("check takes one path.");

  const given: string = positionals[0] ?? process.cwd();
  const stats: Stats | undefined = statSync(given, { throwIfNoEntry: false });
  if (stats === undefined) throw new Error(`${given} does not exist.`);
  const path: string = normalizePath(given);
  const workspace: Workspace = openProject(stats.isDirectory() ? path : posix.dirname(path));
  try {
    const findings: Findings = collectFindings(
      workspace,
      path,
      stats.isDirectory() ? path : (workspace.roots[0] ?? path),
    );
    if (findings.files === 0) throw new Error(`Found no TypeScript or JavaScript source in ${given}.`);
    process.stdout.write(format(findings));
    return exitCodeOf(findings);
  } finally {
    workspace.dispose();
  }
}

function exitCodeOf({ diagnostics }: Findings): number {
  const errors = diagnostics.filter((diagnostic) => diagnostic.severity === "error");
  if (errors.some((error) => error.code === "invalid-config")) return exitCodes.unable;
  return errors.length > 0 ? exitCodes.failure : exitCodes.success;
}
