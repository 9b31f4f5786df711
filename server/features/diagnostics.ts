import { type Diagnostic, DiagnosticSeverity } from "vscode-languageserver";
import type { Severity } from "../analysis/model.js";
import type { FeatureContext } from "./context.js";

const severities: Readonly<Record<Severity, DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

export function diagnostics({ analysis, locator }: FeatureContext, file: string): Diagnostic[] {
  return analysis.report(file).diagnostics.map(({ place, severity, code, message, related }) => ({
    range: locator.rangeOf(place),
    severity: severities[severity],
    source: "callsight",
    code,
    message,
    relatedInformation: related.map((other) => ({ location: locator.locationOf(other.place), message: other.message })),
  }));
}
