import type { TextProblem } from "../../workspace/json-document.js";
import type { Callables } from "../callables.js";
import type { Indexer } from "../indexer.js";
import type { Diagnostic, DiagnosticCode, Place, Severity } from "../model.js";
import type { IndexedEntry } from "../sites/records.js";

export interface CheckContext {
  readonly indexer: Indexer;
  readonly callables: Callables;
}

/** What checking one site came to. */
export interface Outcome {
  readonly diagnostics: Diagnostic[];
  /** Why the call, or a part of it, could not be checked. */
  unchecked: string | undefined;
}

export function diagnostic(
  code: DiagnosticCode,
  severity: Severity,
  place: Place,
  message: string,
  entry?: IndexedEntry,
): Diagnostic {
  const related = entry
    ? [{ place: entry.name.place, message: `${JSON.stringify(entry.name.text)} is registered here` }]
    : [];
  return { code, severity, place, message, related };
}

export function configDiagnostics(file: string, problems: readonly TextProblem[]): Diagnostic[] {
  return problems.map(({ start, end, message, harmless }) =>
    diagnostic("invalid-config", harmless ? "warning" : "error", { file, start, end }, message),
  );
}

export function isWithin(inner: Place, outer: Place): boolean {
  return inner.file === outer.file && outer.start <= inner.start && inner.end <= outer.end;
}
