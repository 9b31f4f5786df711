import { type Diagnostic, DiagnosticSeverity, DiagnosticTag } from "vscode-languageserver";
import type { Diagnostic as ReportedDiagnostic } from "../analysis/diagnostics/kind.js";
import { kindOfCode } from "../analysis/diagnostics/list.js";
import { reportOf } from "../analysis/diagnostics/report.js";
import { reliesOnEntry } from "../analysis/index/records.js";
import type { Severity } from "../analysis/snapshot/fault.js";
import { literalOf } from "../analysis/syntax/source-text.js";
import type { FeatureContext } from "./context.js";
import { deprecationOf, entriesCalled } from "./deprecation.js";

const severities: Readonly<Record<Severity, DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

/** `tags` are those that are to be shown. Without `Deprecated`, nothing is said of deprecated entries. */
export function diagnostics(context: FeatureContext, file: string, tags: readonly DiagnosticTag[] = []): Diagnostic[] {
  const found = reportOf(context.snapshot, file).diagnostics.map((reported) => ({
    ...protocolDiagnostic(context, reported),
    ...(kindOfCode(reported.code)?.marksUnnecessary &&
      tags.includes(DiagnosticTag.Unnecessary) && { tags: [DiagnosticTag.Unnecessary] }),
  }));
  return [
    ...found,
    ...(tags.includes(DiagnosticTag.Unnecessary) ? unusedIgnores(context, file) : []),
    ...(tags.includes(DiagnosticTag.Deprecated) ? deprecatedCalls(context, file) : []),
  ];
}

/** They have no code, so no comment can ignore them in turn. */
function unusedIgnores({ snapshot, locator }: FeatureContext, file: string): Diagnostic[] {
  return reportOf(snapshot, file).unusedIgnores.map(({ place, reason }) => ({
    range: locator.rangeOf(place),
    severity: DiagnosticSeverity.Hint,
    source: "callsight",
    message: reason,
    tags: [DiagnosticTag.Unnecessary],
  }));
}

export function protocolDiagnostic(
  { locator }: Pick<FeatureContext, "locator">,
  reported: ReportedDiagnostic,
): Diagnostic {
  const { place, severity, code, message, related } = reported;
  return {
    range: locator.rangeOf(place),
    severity: severities[severity],
    source: "callsight",
    code,
    message,
    relatedInformation: related.map((other) => ({ location: locator.locationOf(other.place), message: other.message })),
  };
}

/** These are no findings of the snapshot, so that `callsight check` never counts them. */
function deprecatedCalls({ snapshot, locator }: FeatureContext, file: string): Diagnostic[] {
  const hints = new Map<number, Diagnostic>();
  for (const site of snapshot.names.sitesIn(file).filter(reliesOnEntry)) {
    for (const name of site.names) {
      // A variable that stands for several names is struck through only if all are deprecated.
      const alike = site.names.filter(({ place }) => place.start === name.place.start);
      if (alike[0] !== name || (site.embedded && name.place === site.place)) continue;
      const notes = alike.map((each) => deprecationOf(snapshot, entriesCalled(snapshot, site, each)));
      if (notes.includes(undefined)) continue;
      hints.set(name.place.start, {
        range: locator.rangeOf(name.place),
        severity: DiagnosticSeverity.Hint,
        source: "callsight",
        message: `${literalOf(name.text)} is deprecated${notes[0] ? `: ${notes[0]}` : ""}`,
        tags: [DiagnosticTag.Deprecated],
      });
    }
  }
  return [...hints.values()];
}
