import type { Diagnostic } from "../analysis/diagnostics/kind.js";
import type { Remark } from "../analysis/index/records.js";
import type { Severity } from "../analysis/snapshot/fault.js";
import type { Place } from "../analysis/syntax/place.js";
import type { Locator } from "../features/locator.js";
import { groupByReason } from "../features/reasons.js";
import { summaryOf } from "../features/summary.js";
import type { CheckResult } from "./check-result.js";
import { counted, placeLabel, printable, widthOf } from "./terminal-text.js";

type Style = Severity | "strong" | "faint";
type Paint = (style: Style, text: string) => string;

const ansiCodes: Readonly<Record<Style, number>> = {
  error: 31,
  warning: 33,
  information: 36,
  hint: 36,
  strong: 1,
  faint: 2,
};

/** The most characters shown before, within and after the fault, so that a generated line does not fill the screen. */
const longestStretch = 100;

export function formatPretty(result: CheckResult, colour: boolean, explains: boolean): string {
  const paint: Paint = (style, text) => (colour ? `\u001b[${ansiCodes[style]}m${text}\u001b[0m` : text);
  const { locator, unchecked, openings } = result;
  const section = (heading: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [[paint("strong", heading), ...lines].join("\n")] : [];
  const blocks: string[] = withRepeats(result.diagnostics).map((alike) => describe(alike, locator, paint));
  const comments: string[] = section("Comments to remove or mend", remarkLines(result.unusedIgnores, locator));
  const reasons = (): string[] => [
    ...groupByReason(unchecked).flatMap(({ reason, remedy, remarks }) =>
      section(`Not checked, ${counted(remarks.length, "call")}: ${printable(reason)}`, [
        ...(remedy ? [paint("faint", `  ${remedy}`)] : []),
        ...remarkLines(remarks, locator, reason),
      ]),
    ),
    ...section("Where any name may be registered", remarkLines(openings, locator)),
  ];
  const hint: string = !explains && unchecked.length > 0 ? " --unchecked says why." : "";
  return `${[...blocks, ...comments, ...(explains ? reasons() : []), summary(result, paint, hint)].join("\n\n")}\n`;
}

/** A line for each place. It leaves out a reason that the heading has given. */
function remarkLines(remarks: readonly Remark[], locator: Locator, heading?: string): string[] {
  const lines = remarks.map(
    ({ place, reason }) => `  ${placeLabel(locator, place)}${reason === heading ? "" : `: ${printable(reason)}`}`,
  );
  return [...new Set(lines)];
}

type Alike = [Diagnostic, ...Diagnostic[]];

/** Each diagnostic with those in its file that say the same. An error always stands alone, since each one fails. */
function withRepeats(diagnostics: readonly Diagnostic[]): Alike[] {
  const groups: Map<string | Diagnostic, Alike> = new Map();
  for (const diagnostic of diagnostics) {
    const { place, severity, code, message } = diagnostic;
    const key = severity === "error" ? diagnostic : [place.file, severity, code, message].join("\0");
    const group: Alike | undefined = groups.get(key);
    if (group) group.push(diagnostic);
    else groups.set(key, [diagnostic]);
  }
  return [...groups.values()];
}

function describe(alike: Alike, locator: Locator, paint: Paint): string {
  const [{ place, severity, code, message }, ...repeats] = alike;
  const positions: string[] = repeats.map((repeat) => {
    const { line, character } = locator.rangeOf(repeat.place).start;
    return `${line + 1}:${character + 1}`;
  });
  const related: string[] = alike.flatMap((each) =>
    each.related.map((other) => paint("faint", `  ${placeLabel(locator, other.place)}: ${printable(other.message)}`)),
  );
  return [
    `${paint("strong", placeLabel(locator, place))} ${paint(severity, `${severity} ${code}`)}: ${printable(message)}`,
    ...codeFrame(place, severity, locator, paint),
    ...(repeats.length > 0 ? [`  ${repeats.length} more in this file, at ${positions.join(", ")}`] : []),
    ...new Set(related),
  ].join("\n");
}

/** The first line of the fault, underlined. */
function codeFrame(place: Place, severity: Severity, locator: Locator, paint: Paint): string[] {
  const { start, end } = locator.rangeOf(place);
  const line: string = locator.line(place.file, start.line);
  const from: number = Math.max(0, start.character - longestStretch);
  const to: number = Math.min(end.line === start.line ? end.character : line.length, start.character + longestStretch);
  const before: string = (from > 0 ? "…" : "") + printable(line.slice(from, start.character));
  const fault: string = printable(line.slice(start.character, to));
  const after: string = printable(line.slice(to, to + longestStretch)) + (to + longestStretch < line.length ? "…" : "");
  const number: string = String(start.line + 1).padStart(5);
  const underline: string = paint(severity, "^".repeat(Math.max(1, widthOf(fault))));
  return [
    `${paint("faint", `${number} |`)} ${printable(before + fault + after)}`,
    `${paint("faint", `${" ".repeat(number.length)} |`)} ${" ".repeat(widthOf(before))}${underline}`,
  ];
}

/** The caveats come first, so that the last line always has the counts. */
export function summary(result: CheckResult, paint: Paint = (_, text) => text, hint = ""): string {
  const { diagnostics, files, registrations, calls, baseline } = result;
  const { errors, warnings, checked, unchecked, caveats } = summaryOf(diagnostics, result);
  const verdict: string =
    (errors > 0 ? paint("error", counted(errors, "error")) : "No errors") +
    (warnings > 0 ? ` and ${paint("warning", counted(warnings, "warning"))}` : "");
  const seen: string = `${counted(registrations, "registration")} and ${counted(calls, "call")}`;
  const extent: string = calls > 0 ? `: ${checked} checked, ${unchecked} unchecked` : "";
  const known: string = baseline?.known ? ` The baseline hides ${counted(baseline.known, "finding")}.` : "";
  const gone: string = baseline?.gone
    ? ` --update-baseline would drop ${counted(baseline.gone, "finding")} that no longer ${baseline.gone === 1 ? "occurs" : "occur"}.`
    : "";
  const counts = `${verdict}. Found ${seen} in ${counted(files, "file")}${extent}.${hint}${known}${gone}`;
  return [...caveats.map((caveat) => paint("warning", printable(caveat))), counts].join("\n");
}
