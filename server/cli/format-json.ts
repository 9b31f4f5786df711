import type { CheckResult } from "./check-result.js";
import { positionOf } from "./position.js";
import { jsonText } from "./terminal-text.js";

export function formatJson(result: CheckResult, explains: boolean): string {
  const { folder, files, registrations, calls, unchecked, openings, locator, baseline } = result;
  const diagnostics = result.diagnostics.map(({ place, severity, code, message }) => ({
    ...positionOf(locator, place, folder),
    severity,
    code,
    message,
  }));
  const listed = (remarks: CheckResult["unchecked"]): object[] =>
    remarks.map(({ place, reason }) => ({ ...positionOf(locator, place, folder), reason }));
  const reasons = explains && { uncheckedCalls: listed(unchecked), openings: listed(openings) };
  return jsonText({ files, registrations, calls, unchecked: unchecked.length, baseline, diagnostics, ...reasons });
}
