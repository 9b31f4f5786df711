import type { Findings } from "./findings.js";
import { positionOf } from "./position.js";
import { jsonText } from "./terminal-text.js";

export function formatJson(findings: Findings): string {
  const { folder, files, registrations, calls, unchecked, locator } = findings;
  const diagnostics = findings.diagnostics.map(({ place, severity, code, message }) => ({
    ...positionOf(locator, place, folder),
    severity,
    code,
    message,
  }));
  return jsonText({ files, registrations, calls, unchecked, diagnostics });
}
