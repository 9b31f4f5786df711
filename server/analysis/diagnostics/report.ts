import * as ts from "typescript/ast";
import { didYouMean, nearest } from "../../../shared/analysis.js";
import type { FileIndex, Remark, Site } from "../index/records.js";
import { whyUnnamed } from "../sites/message-names.js";
import type { Fault } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { oncePerSnapshot } from "../snapshot/snapshot.js";
import type { Tracked } from "../store/store.js";
import { isExpectedToFail } from "../syntax/expected-failure.js";
import { nodeAt } from "../syntax/nodes.js";
import type { Place } from "../syntax/place.js";
import { byPlace } from "../syntax/place.js";
import { FileUnderCheck, type NameUse, reportedIndex, standsForItself } from "./file-under-check.js";
import type { Diagnostic, DiagnosticKind, Finding } from "./kind.js";
import { severityOf } from "./kind.js";
import { diagnosticKinds } from "./list.js";
import { settle, unusedComments } from "./settle.js";

export interface FileReport {
  readonly diagnostics: readonly Diagnostic[];
  readonly registrations: number;
  readonly calls: number;
  /** The calls that could not be checked. */
  readonly unchecked: readonly Remark[];
  /** What may register names that cannot be read. */
  readonly openings: readonly Remark[];
  /** The `callsight-ignore` comments that hide nothing. */
  readonly unusedIgnores: readonly Remark[];
}

interface CodedFault {
  readonly kind: DiagnosticKind;
  readonly fault: Fault;
  readonly site: Site | undefined;
}

/** Runs every check that is switched on over one file. */
export function checkFile(snapshot: Snapshot, file: string): FileReport {
  const config = snapshot.files.configOf(file);
  snapshot.evaluation.beginFile();
  const subject = new FileUnderCheck(snapshot, file, reportedIndex(snapshot, file));
  const { index } = subject;
  const faults: CodedFault[] = [];
  const gaps: Finding[] = [];
  for (const kind of diagnosticKinds) {
    if (kind.isOffByDefault && (config?.severity?.[kind.code] ?? "off") === "off") continue;
    for (const finding of kind.check(subject)) {
      if (finding.kind !== "reported") gaps.push(finding);
      else if (!isIntended(snapshot, kind, finding.fault))
        faults.push({ kind, fault: finding.fault, site: finding.site });
    }
  }
  const calls = reasonsByCall(subject, [...gaps, ...subject.gaps], faults);
  const unfollowed = [...index.unfollowed, ...unreadMarkup(snapshot, file)];
  const found = diagnosticsFrom(faults);
  const diagnostics = settle(found, snapshot.files.text(file) ?? "", config);
  return {
    diagnostics: diagnostics.sort((a, b) => byPlace(a.place, b.place)),
    registrations: countRegistrations(snapshot, index),
    calls: calls.length + unfollowed.length,
    unchecked: [...calls.flatMap(({ place, reason }) => (reason ? [{ place, reason }] : [])), ...unfollowed],
    openings: openingsIn(snapshot, index),
    unusedIgnores: unusedIgnores(snapshot, file, found),
  };
}

/** Whether a test provokes the fault on purpose. A type that cannot be reflected stops the build, and so that test too. */
function isIntended({ files }: Snapshot, { code, severity }: DiagnosticKind, fault: Fault): boolean {
  if (severity !== "error" && !code.endsWith("-name")) return false;
  const { file, start } = fault.place;
  const mayBe = code !== "unreflectable-type" && /assert|expect|throws/.test(files.code(file) ?? "");
  const tree = mayBe ? files.tree(file) : undefined;
  const node = tree && nodeAt(tree, start);
  return node !== undefined && isExpectedToFail(node);
}

/** What a component's parser could not read counts as one call that is not checked. */
function unreadMarkup({ files, dialectCode }: Snapshot, file: string): Remark[] {
  const isChecked = dialectCode.length > 0 && files.contains(file) && !files.configOf(file)?.excludes(file);
  const unread = isChecked ? files.embedded(file)?.unread : undefined;
  return (unread ?? []).map(({ start, reason }) => ({ place: { file, start, end: start }, reason }));
}

function unusedIgnores({ files }: Snapshot, file: string, found: readonly Diagnostic[]): Remark[] {
  const comments = unusedComments(found, files.text(file) ?? "");
  if (comments.length === 0 || !files.contains(file) || files.isSilent(file) || files.configOf(file)?.excludes(file))
    return [];
  const known = diagnosticKinds.map(({ code }) => code);
  const tree = files.tree(file);
  return comments.flatMap(({ start, end, codes }) => {
    // A line of a template string may look like a comment.
    const node = tree && nodeAt(tree, start);
    const isText = node && (ts.isStringLiteralLikeNode(node) || ts.isTemplateLiteralLikeNode(node));
    if (isText && node.getStart() < start) return [];
    const stranger = codes.find((code) => !known.includes(code));
    const cause = stranger ? `: "${stranger}" is no diagnostic code${didYouMean(nearest(stranger, known))}` : "";
    return [{ place: { file, start, end }, reason: `this callsight-ignore hides nothing${cause}` }];
  });
}

function diagnosticsFrom(faults: readonly CodedFault[]): Diagnostic[] {
  const superseding = faults.filter(({ kind, site }) => site && kind.supersedes);
  const distinct = new Map<string, Diagnostic>();
  for (const { kind, fault, site } of faults) {
    if (superseding.some((other) => other.site === site && other.kind.supersedes?.includes(kind.code))) continue;
    const { place, message, related = [] } = fault;
    const severity = severityOf(kind, fault);
    distinct.set(`${place.start}:${place.end}:${message}`, { ...fault, code: kind.code, severity, related });
  }
  return [...distinct.values()];
}

/** Each call once, with the first reason why it is not fully checked. One that has a fault needs no further check. */
function reasonsByCall(
  { snapshot, uses }: FileUnderCheck,
  gaps: readonly Finding[],
  faults: readonly CodedFault[],
): { place: Place; reason: string | undefined }[] {
  const faulty = new Set(faults.map(({ site }) => site));
  const reasons = new Map(
    gaps.toReversed().flatMap((gap) => (gap.kind === "unchecked" ? [[gap.site, gap.reason] as const] : [])),
  );
  const calls = new Map<ts.Node, { place: Place; reason: string | undefined }>();
  for (const use of uses) {
    const { site, view } = use;
    if (site.role !== "call" || callsOnlyHost(snapshot, use)) continue;
    const gap = faulty.has(site) && !site.partial ? undefined : reasons.get(site);
    const reason = gap && (whyUnnamed(snapshot, site, view) ?? gap);
    calls.set(site.call, { place: site.namePlace, reason: calls.get(site.call)?.reason ?? reason });
  }
  return [...calls.values()];
}

/** `executeCommand("vscode.open")` calls nothing of the workspace's, so it is neither checked nor unchecked. */
function callsOnlyHost({ codeOf, files, names: index }: Snapshot, { site, view, names }: NameUse): boolean {
  const isDerivedFromManifest = (name: string): boolean =>
    index
      .openings(view, name)
      .some(({ pattern, place }) => pattern.wholeName === name && files.manifestOf(place.file)?.path === place.file);
  const isHosts = (name: string): boolean =>
    codeOf(site.dialect).hostNames?.().all.has(name) || isDerivedFromManifest(name);
  return !site.partial && names.length > 0 && names.every(({ name, entries }) => !entries[0] && isHosts(name.text));
}

function countRegistrations(snapshot: Snapshot, { sites }: FileIndex): number {
  const keys = sites
    .filter(
      (site) =>
        site.role === "registration" &&
        !site.isRelayed &&
        standsForItself(snapshot, site) &&
        snapshot.names.reachOf(site),
    )
    .flatMap(({ call, names }) => (names.length > 0 ? names : [{ text: "" }]).map(({ text }) => `${call.end}:${text}`));
  return new Set(keys).size;
}

function openingsIn({ names }: Snapshot, { openings }: FileIndex): Remark[] {
  return openings
    .filter(
      ({ pattern, unlessCalled }) => pattern.wholeName === undefined && !(unlessCalled && names.isCalled(unlessCalled)),
    )
    .filter((opening) => names.reachOf(opening))
    .map(({ place, pattern, reason }) => {
      const likeness = String(pattern) === "*" ? "" : ` like ${JSON.stringify(String(pattern))}`;
      return { place, reason: `${reason}, so any name${likeness} may exist` };
    });
}

const keptReports = oncePerSnapshot(() => new Map<string, Tracked<FileReport>>());

export function reportOf(snapshot: Snapshot, file: string): FileReport {
  const reports = keptReports(snapshot);
  if (!hasCurrentReport(snapshot, file))
    reports.set(
      file,
      snapshot.files.store.track(() => checkFile(snapshot, file)),
    );
  return snapshot.files.store.use(reports.get(file) as Tracked<FileReport>);
}

/** Whether the report that was last given for a file still holds. */
export function hasCurrentReport(snapshot: Snapshot, file: string): boolean {
  const known = keptReports(snapshot).get(file);
  return known !== undefined && snapshot.files.store.isCurrent(known);
}

export function reportedFiles(snapshot: Snapshot): Iterable<string> {
  return keptReports(snapshot).keys();
}
