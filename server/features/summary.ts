// What `callsight check` and the status item say of a whole check. Both get it from here, so they cannot disagree.

import type { Diagnostic } from "../analysis/diagnostics/kind.js";
import type { FileReport } from "../analysis/diagnostics/report.js";
import { unlistedCalls } from "../analysis/diagnostics/unlisted-calls.js";
import type { Remark } from "../analysis/index/records.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { byPlace } from "../analysis/syntax/place.js";
import type { Summary } from "../protocol.js";
import { groupByReason } from "./reasons.js";
import { type UnseenPlatform, unseenPlatforms } from "./unseen-platforms.js";

/** How much of some files' code was checked. */
export interface Extent {
  /** The unchecked ones are among them. */
  readonly calls: number;
  /** In order of file and position. */
  readonly unchecked: readonly Remark[];
  readonly unseenPlatforms: readonly UnseenPlatform[];
}

/** From this share of unchecked calls on, the summary says why. */
const largeShare = 1 / 5;

export function extentOf(snapshot: Snapshot, files: readonly string[], reports: readonly FileReport[]): Extent {
  const listed: Remark[] = reports.flatMap((report) => report.unchecked);
  const unlisted: Remark[] = unlistedCalls(snapshot, files, listed);
  return {
    calls: reports.reduce((sum, { calls }) => sum + calls, unlisted.length),
    unchecked: [...listed, ...unlisted].sort((a, b) => byPlace(a.place, b.place)),
    unseenPlatforms: unseenPlatforms(snapshot, files),
  };
}

export function summaryOf(diagnostics: readonly Diagnostic[], extent: Extent): Summary {
  return {
    errors: diagnostics.filter(({ severity }) => severity === "error").length,
    warnings: diagnostics.filter(({ severity }) => severity === "warning").length,
    checked: extent.calls - extent.unchecked.length,
    unchecked: extent.unchecked.length,
    caveats: [...commonestReason(extent), ...extent.unseenPlatforms.map(describeUnseen)],
  };
}

function commonestReason({ calls, unchecked }: Extent): string[] {
  const [group] = unchecked.length >= calls * largeShare ? groupByReason(unchecked) : [];
  if (!group) return [];
  const share = `${group.remarks.length} of ${unchecked.length}`;
  return [`Commonest reason for an unchecked call (${share}): ${group.reason}. ${group.remedy ?? ""}`.trimEnd()];
}

function describeUnseen({ platform, calls }: UnseenPlatform): string {
  const seen: string =
    calls === 0 ? "no call by name was" : calls === 1 ? "only 1 call was" : `only ${calls} calls were`;
  return `The project uses ${platform}, but ${seen} seen. If calls go through a wrapper or a library, declare it under "dialects" in callsight.json.`;
}
