import type { Findings } from "./findings.js";
import { positionOf } from "./position.js";
import { jsonText } from "./terminal-text.js";

export function formatJson(findings: Findings, explains: boolean): string {
  const { folder, files, registrations, calls, unchecked, openings, locator } = findings;
  const diagnostics = findings.diagnostics.map(({ place, severity, code, message }) => ({
    ...positionOf(locator, place, folder),
    severity,
    code,
    message,
  }));
  const listed = (remarks: Findings["unchecked"]): object[] =>
    remarks.map(({ place, reason }) => ({ ...positionOf(locator, place, folder), reason }));
  const reasons = explains && { uncheckedCalls: listed(unchecked), openings: listed(openings) };
  return jsonText({ files, registrations, calls, unchecked: unchecked.length, diagnostics, ...reasons });
}
