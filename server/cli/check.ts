import { parseArgs } from "node:util";
import { updated, withoutKnown } from "./baseline.js";
import { type Baseline, readBaseline, writeBaseline } from "./baseline-file.js";
import { type CheckResult, checkPath, isConfigError } from "./check-result.js";
import { exitCodes, UsageError } from "./command.js";
import { formatGithub } from "./format-github.js";
import { formatJson } from "./format-json.js";
import { formatPretty } from "./format-pretty.js";
import { formatSarif } from "./format-sarif.js";
import { note, print } from "./output.js";
import { formatNamed, withPath } from "./path-command.js";
import { counted } from "./terminal-text.js";

type Format = (result: CheckResult, explains: boolean) => string;

const formats: ReadonlyMap<string, Format> = new Map<string, Format>([
  ["pretty", (result, explains) => formatPretty(result, process.stdout.isTTY && process.stdout.hasColors(), explains)],
  ["json", formatJson],
  ["github", formatGithub],
  ["sarif", formatSarif],
]);

const options = {
  format: { type: "string", default: "pretty" },
  unchecked: { type: "boolean", default: false },
  "max-warnings": { type: "string" },
  baseline: { type: "string" },
  "update-baseline": { type: "boolean", default: false },
} as const;

export function main(args: string[]): number {
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const format: Format = formatNamed(values.format, formats);
  const mostWarnings: number = warningLimit(values["max-warnings"]);
  const updates: boolean = values["update-baseline"];
  if (values.baseline === "" || (updates && values.baseline === undefined)) {
    throw new UsageError("Name the baseline's file, as in --baseline callsight-baseline.json.");
  }
  const baseline: Baseline | undefined =
    values.baseline === undefined ? undefined : readBaseline(values.baseline, { mayBeMissing: updates });

  return withPath("check", positionals, (workspace, path, folder) => {
    const all: CheckResult = checkPath(workspace, path, folder);
    const known: Baseline | undefined = baseline && updates ? update(baseline, all, path) : baseline;
    const result: CheckResult = known ? withoutKnown(all, known, path) : all;
    print(format(result, values.unchecked));
    return exitCodeOf(result, mostWarnings);
  });
}

function warningLimit(given: string | undefined): number {
  if (given === undefined) return Number.POSITIVE_INFINITY;
  if (!/^\d+$/.test(given)) throw new UsageError(`--max-warnings takes a whole number from 0 up, not "${given}".`);
  return Number(given);
}

function update(baseline: Baseline, result: CheckResult, path: string): Baseline {
  if (result.diagnostics.some(isConfigError)) {
    note("The baseline was not written, because the configuration has an error.");
    return baseline;
  }
  const next: Baseline = updated(baseline, result, path);
  writeBaseline(next);
  note(
    `Wrote the baseline, with ${counted(
      next.findings.reduce((sum, { count }) => sum + count, 0),
      "finding",
    )}.`,
  );
  return next;
}

function exitCodeOf({ diagnostics }: CheckResult, mostWarnings: number): number {
  if (diagnostics.some(isConfigError)) return exitCodes.unable;
  const warnings: number = diagnostics.filter(({ severity }) => severity === "warning").length;
  if (warnings > mostWarnings) {
    note(`Found ${counted(warnings, "warning")}, and --max-warnings allows ${mostWarnings}.`);
    return exitCodes.failure;
  }
  return diagnostics.some(({ severity }) => severity === "error") ? exitCodes.failure : exitCodes.success;
}
