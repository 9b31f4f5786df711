import type { Diagnostic } from "../analysis/diagnostics/kind.js";
import type { Severity } from "../analysis/snapshot/fault.js";
import type { Locator } from "../features/locator.js";
import type { CheckResult } from "./check-result.js";
import { summary } from "./format-pretty.js";
import { positionOf } from "./position.js";
import { placeLabel, printable } from "./terminal-text.js";

const commands: Readonly<Record<Severity, string>> = {
  error: "error",
  warning: "warning",
  information: "notice",
  hint: "notice",
};

type Annotated = Omit<Diagnostic, "code"> & { readonly code?: string };

/** Workflow commands, which GitHub Actions shows as annotations. */
export function formatGithub(result: CheckResult): string {
  const notices = result.unusedIgnores.map(
    ({ place, reason }): Annotated => ({ place, severity: "hint", message: reason, related: [] }),
  );
  const lines: string[] = [...result.diagnostics, ...notices].map((each) => annotation(each, result.locator));
  return `${[...lines, summary(result)].join("\n")}\n`;
}

function annotation({ place, severity, code, message, related }: Annotated, locator: Locator): string {
  const { file, line, column, endLine, endColumn } = positionOf(locator, place, process.cwd());
  // GitHub takes columns only within one line.
  const columns: string = line === endLine ? `,col=${column},endColumn=${endColumn}` : "";
  const path: string = file.replace(/[%:,\r\n]/g, encodeURIComponent);
  const title: string = code === undefined ? "callsight" : `callsight ${code}`;
  // The runner decodes the message before it logs it, so a line break of the user's must not survive even encoded.
  const text: string = [
    printable(message),
    ...related.map((other) => `${placeLabel(locator, other.place)}: ${printable(other.message)}`),
  ]
    .join("\n")
    .replace(/[%\n]/g, encodeURIComponent);
  return `::${commands[severity]} file=${printable(path)},line=${line},endLine=${endLine}${columns},title=${title}::${text}`;
}
