import { type CheckResult, checkPath } from "./check-result.js";
import { exitCodes } from "./command.js";
import { formatGithub } from "./format-github.js";
import { formatJson } from "./format-json.js";
import { formatPretty } from "./format-pretty.js";
import { formatSarif } from "./format-sarif.js";
import { reportOnPath } from "./path-command.js";

type Format = (result: CheckResult, switches: ReadonlySet<string>) => string;

const formats: ReadonlyMap<string, Format> = new Map<string, Format>([
  [
    "pretty",
    (result, switches) =>
      formatPretty(result, process.stdout.isTTY && process.stdout.hasColors(), switches.has("unchecked")),
  ],
  ["json", (result, switches) => formatJson(result, switches.has("unchecked"))],
  ["github", formatGithub],
  ["sarif", formatSarif],
]);

export function main(args: string[]): number {
  return exitCodeOf(reportOnPath("check", args, formats, checkPath, ["unchecked"]));
}

function exitCodeOf({ diagnostics }: CheckResult): number {
  const errors = diagnostics.filter((diagnostic) => diagnostic.severity === "error");
  if (errors.some((error) => error.code === "invalid-config")) return exitCodes.unable;
  return errors.length > 0 ? exitCodes.failure : exitCodes.success;
}
