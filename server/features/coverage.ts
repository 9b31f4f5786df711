import {
  checkFile,
  type FileReport,
  hasCurrentReport,
  reportedFiles,
  reportOf,
} from "../analysis/diagnostics/report.js";
import { unlistedCalls } from "../analysis/diagnostics/unlisted-calls.js";
import type { Remark, Site } from "../analysis/index/records.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { enclosingFunction } from "../analysis/syntax/nodes.js";
import { byPlace, isWithin, type Place } from "../analysis/syntax/place.js";
import type { Coverage, CoverageGap, Summary } from "../protocol.js";
import type { FeatureContext, FilePosition } from "./context.js";
import { tokenAt } from "./names/name-at.js";
import { extentOf, summaryOf } from "./summary.js";

/** What was checked in the whole workspace, and what was not. It counts as `callsight check` does. */
export function coverage({ snapshot, locator }: FeatureContext): Coverage {
  const files: string[] = [...snapshot.files.sources()].sort();
  const reports = files.map((file) => ({ file, report: currentReport(snapshot, file) }));
  const listed: Remark[] = reports.flatMap(({ report }) => report.unchecked);
  const gaps = (remarks: readonly Remark[]): CoverageGap[] =>
    remarks
      .toSorted((a, b) => byPlace(a.place, b.place))
      .map(({ place, reason }) => ({ location: locator.locationOf(place), reason }));
  return {
    checked: reports
      .map(({ file, report }) => ({ uri: locator.uriOf(file), calls: report.calls - report.unchecked.length }))
      .filter(({ calls }) => calls > 0),
    unchecked: gaps([...listed, ...unlistedCalls(snapshot, files, listed)]),
    openings: gaps(reports.flatMap(({ report }) => report.openings)),
  };
}

/** The counts of the status item. Files such as `package.json` are no sources, but may have diagnostics. */
export function workspaceSummary(snapshot: Snapshot): Summary {
  const sources: readonly string[] = snapshot.files.sources();
  const files: Set<string> = new Set([...sources, ...reportedFiles(snapshot)]);
  const reports: FileReport[] = [...files].map((file) => currentReport(snapshot, file));
  const diagnostics = reports.flatMap((report) => report.diagnostics);
  return summaryOf(diagnostics, extentOf(snapshot, sources, reports));
}

/** A report that has to be made is not kept, because its file would then no longer seem to need publishing. */
export function currentReport(snapshot: Snapshot, file: string): FileReport {
  return hasCurrentReport(snapshot, file) ? reportOf(snapshot, file) : checkFile(snapshot, file);
}

/** Why a call was not fully checked. Nothing for one that was, or for a site that is no call. */
export function gapOf(unchecked: readonly Remark[], { role, embedded, namePlace }: Site): Remark | undefined {
  if (role !== "call" || embedded) return undefined;
  return unchecked.find(({ place }) => place.start === namePlace.start && place.end === namePlace.end);
}

/** The unchecked call at a position. The body of a callback is no part of the call that takes it. */
export function gapAt(snapshot: Snapshot, { file, offset }: FilePosition): Remark | undefined {
  const cursor: Place = { file, start: offset, end: offset };
  const site: Site | undefined = snapshot.names.siteAt(file, offset);
  const { unchecked } = currentReport(snapshot, file);
  const gap: Remark | undefined = site && gapOf(unchecked, site);
  const candidates: Remark[] =
    site && gap
      ? [{ place: site.place, reason: gap.reason }]
      : [...unchecked, ...unlistedCalls(snapshot, [file], unchecked)];
  const found: Remark | undefined = candidates.find(({ place }) => isWithin(cursor, place));
  const token = found && tokenAt(snapshot, cursor);
  const around = token && enclosingFunction(token);
  return found && around && around.getStart() > found.place.start ? undefined : found;
}
