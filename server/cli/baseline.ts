import type { Diagnostic } from "../analysis/diagnostics/kind.js";
import type { Locator } from "../features/locator.js";
import { folderOf, isInside, relativePath, resolvePath } from "../workspace/paths.js";
import { type Baseline, type KnownFinding, keyOf, severities, tally } from "./baseline-file.js";
import { type CheckResult, isConfigError } from "./check-result.js";

/** The most characters kept before and after the start of a finding, so that a generated line is not copied whole. */
const longestStretch = 120;

/**
 * The result without the findings that the baseline knows. Of identical findings, the last are taken to be the new.
 * A finding that was accepted as an error is accepted as a warning too, but not the other way round.
 */
export function withoutKnown(result: CheckResult, baseline: Baseline, checked: string): CheckResult {
  const known: Map<string, KnownFinding> = tally(baseline.findings);
  const left: Map<string, number> = new Map([...known].map(([key, { count }]) => [key, count]));
  const hidden: Set<Diagnostic> = new Set();
  // The gravest go first, so that a warning does not use up the entry that an error needs.
  for (const diagnostic of result.diagnostics.toSorted((a, b) => rankOf(a) - rankOf(b))) {
    const finding: KnownFinding = findingOf(diagnostic, result.locator, baseline);
    const key: string | undefined = severities
      .slice(0, rankOf(diagnostic) + 1)
      .map((severity) => keyOf({ ...finding, severity }))
      .findLast((each) => left.get(each));
    if (key === undefined || isConfigError(diagnostic)) continue;
    left.set(key, (left.get(key) ?? 0) - 1);
    hidden.add(diagnostic);
  }
  const diagnostics: Diagnostic[] = result.diagnostics.filter((diagnostic) => !hidden.has(diagnostic));
  const gone: number = [...known]
    .filter(([, finding]) => isUnder(finding, checked, baseline))
    .reduce((sum, [key]) => sum + (left.get(key) ?? 0), 0);
  return { ...result, diagnostics, baseline: { known: hidden.size, gone } };
}

function rankOf({ severity }: Diagnostic): number {
  return severities.indexOf(severity);
}

/** The baseline with today's findings for the checked path. What it holds for other files is kept. */
export function updated(baseline: Baseline, result: CheckResult, checked: string): Baseline {
  const found: KnownFinding[] = result.diagnostics.map((diagnostic) => findingOf(diagnostic, result.locator, baseline));
  // A file of settings is reported on even where it lies above the path.
  const reported: Set<string> = new Set(found.map(({ file }) => file));
  const kept = baseline.findings.filter(
    (finding) => !isUnder(finding, checked, baseline) && !reported.has(finding.file),
  );
  return { ...baseline, findings: [...kept, ...found] };
}

function isUnder({ file }: KnownFinding, path: string, baseline: Baseline): boolean {
  return isInside(resolvePath(folderOf(baseline.path), file).normalize(), path.normalize());
}

/** The message is no part of a finding, since it changes with Callsight's version and with the names that it suggests. */
function findingOf({ place, code, severity }: Diagnostic, locator: Locator, baseline: Baseline): KnownFinding {
  const { line, character } = locator.rangeOf(place).start;
  const text: string = locator.line(place.file, line);
  const own: string = stretch(text.slice(0, character), "end") + stretch(text.slice(character), "start");
  // A line that only closes a call says nothing of which call it is.
  const opening: string = /^\s*[)\]}]/.test(text) ? stretch(openingLine(locator, place.file, line), "start") : "";
  return {
    file: relativePath(folderOf(baseline.path), place.file).normalize(),
    code,
    severity,
    source: `${opening} ${own}`.replace(/\s+/g, " ").trim(),
    underlined: stretch(locator.text(place.file).slice(place.start, place.end), "start").trim(),
    count: 1,
  };
}

/** The start or the end of a text, with each run of spaces and line breaks made one space. */
function stretch(text: string, side: "start" | "end"): string {
  const even: string = text.replace(/\s+/g, " ");
  return side === "start" ? even.slice(0, longestStretch) : even.slice(-longestStretch);
}

/** The nearest line above that is indented no deeper than this one. */
function openingLine(locator: Locator, file: string, line: number): string {
  const depth: number = locator.line(file, line).search(/\S/);
  for (let above = line - 1; above >= 0; above--) {
    const text: string = locator.line(file, above);
    const indent: number = text.search(/\S/);
    if (indent >= 0 && indent <= depth) return text;
  }
  return "";
}
