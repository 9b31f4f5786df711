import { exitCodes } from "./command.js";
import { collectFindings, type Findings } from "./findings.js";
import { formatGithub } from "./format-github.js";
import { formatJson } from "./format-json.js";
import { formatPretty } from "./format-pretty.js";
import { formatSarif } from "./format-sarif.js";
import { reportOnPath } from "./path-command.js";

type Format = (findings: Findings, switches: ReadonlySet<string>) => string;

const formats: ReadonlyMap<string, Format> = new Map<string, Format>([
  [
    "pretty",
    (findings, switches) =>
      formatPretty(findings, process.stdout.isTTY && process.stdout.hasColors(), switches.has("unchecked")),
  ],
  ["json", (findings, switches) => formatJson(findings, switches.has("unchecked"))],
  ["github", formatGithub],
  ["sarif", formatSarif],
]);

export function main(args: string[]): number {
  return exitCodeOf(reportOnPath("check", args, formats, collectFindings, ["unchecked"]));
}

function exitCodeOf({ diagnostics }: Findings): number {
  const errors = diagnostics.filter((diagnostic) => diagnostic.severity === "error");
  if (errors.some((error) => error.code === "invalid-config")) return exitCodes.unable;
  return errors.length > 0 ? exitCodes.failure : exitCodes.success;
}
