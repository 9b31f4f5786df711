import type { Diagnostic } from "../analysis/diagnostics/kind.js";
import type { Severity } from "../analysis/snapshot/fault.js";
import type { Place } from "../analysis/syntax/place.js";
import type { Locator } from "../features/locator.js";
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
  const blocks: string[] = result.diagnostics.map((diagnostic) => describe(diagnostic, result.locator, paint));
  const list = (heading: string, remarks: CheckResult["unchecked"]): string[] => {
    const lines = remarks.map(({ place, reason }) => `  ${placeLabel(result.locator, place)}: ${printable(reason)}`);
    return explains && lines.length > 0 ? [[paint("strong", heading), ...new Set(lines)].join("\n")] : [];
  };
  const reasons = [
    ...list("Not checked", result.unchecked),
    ...list("Where any name may be registered", result.openings),
  ];
  const hint: string = !explains && result.unchecked.length > 0 ? " --unchecked says why." : "";
  return `${[...blocks, ...reasons, summary(result, paint) + hint].join("\n\n")}\n`;
}

function describe({ place, severity, code, message, related }: Diagnostic, locator: Locator, paint: Paint): string {
  return [
    `${paint("strong", placeLabel(locator, place))} ${paint(severity, `${severity} ${code}`)}: ${printable(message)}`,
    ...codeFrame(place, severity, locator, paint),
    ...related.map((other) => paint("faint", `  ${placeLabel(locator, other.place)}: ${printable(other.message)}`)),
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

export function summary(
  { diagnostics, files, registrations, calls, unchecked, baseline }: CheckResult,
  paint: Paint = (_, text) => text,
): string {
  const counts: string[] = (["error", "warning"] as const).flatMap((severity) => {
    const found: number = diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
    return found > 0 ? paint(severity, counted(found, severity)) : [];
  });
  const verdict: string = counts.length > 0 ? counts.join(" and ") : "No errors";
  const seen: string = `${counted(registrations, "registration")} and ${counted(calls, "call")}`;
  const silence: string =
    unchecked.length > 0 ? ` ${counted(unchecked.length, "call")} could not be fully checked.` : "";
  const known: string = baseline?.known ? ` The baseline hides ${counted(baseline.known, "finding")}.` : "";
  const gone: string = baseline?.gone
    ? ` --update-baseline would drop ${counted(baseline.gone, "finding")} that no longer ${baseline.gone === 1 ? "occurs" : "occur"}.`
    : "";
  return `${verdict}. Found ${seen} in ${counted(files, "file")}.${known}${gone}${silence}`;
}
