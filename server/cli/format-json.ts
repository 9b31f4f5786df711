import { groupByReason } from "../features/reasons.js";
import { summaryOf } from "../features/summary.js";
import type { CheckResult } from "./check-result.js";
import { positionOf } from "./position.js";
import { jsonText } from "./terminal-text.js";

export function formatJson(result: CheckResult, explains: boolean): string {
  const { folder, files, registrations, calls, unchecked, unseenPlatforms, openings, locator, baseline } = result;
  const diagnostics = result.diagnostics.map(({ place, severity, code, message }) => ({
    ...positionOf(locator, place, folder),
    severity,
    code,
    message,
  }));
  const listed = (remarks: CheckResult["unchecked"]): object[] =>
    remarks.map(({ place, reason }) => ({ ...positionOf(locator, place, folder), reason }));
  const uncheckedReasons = groupByReason(unchecked).map(({ reason, remedy, remarks }) => ({
    reason,
    calls: remarks.length,
    remedy,
  }));
  return jsonText({
    files,
    registrations,
    calls,
    ...summaryOf(result.diagnostics, result),
    uncheckedReasons,
    unseenPlatforms,
    baseline,
    diagnostics,
    unusedIgnores: listed(result.unusedIgnores),
    ...(explains && { uncheckedCalls: listed(unchecked), openings: listed(openings) }),
  });
}
