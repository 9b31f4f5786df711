import type { Site } from "../index/records.js";
import type { Fault, Related, Severity } from "../snapshot/fault.js";
import type { Example } from "./example.js";
import type { FileUnderCheck } from "./file-under-check.js";

/** All that there is to one diagnostic code. The schema, SARIF and the docs are made from these. */
export interface DiagnosticKind {
  readonly code: string;
  /** The severity of a fault. Where that is `error`, a fault without a whole proof is a warning. */
  readonly severity: Severity;
  /** Set on a warning whose faults are errors in the rare case that they have a whole proof. */
  readonly isErrorWhenProven?: boolean;
  readonly isOffByDefault?: boolean;
  /** One sentence in plain text. */
  readonly summary: string;
  /** Markdown that says when it is reported, at which place, and what to do about it. */
  readonly explanation: string;
  readonly example: Example;
  /** Whether a fault holds whatever the files say that are not read yet, so that it can be shown early. */
  readonly isLocal?: boolean;
  /** Whether it marks code that could be removed, which editors fade out. */
  readonly marksUnnecessary?: boolean;
  /** The codes that say nothing more about a site which has this fault. */
  readonly supersedes?: readonly string[];
  check(file: FileUnderCheck): Finding[];
}

/** What a check comes to: a fault, or the reason why a site could not be checked. */
export type Finding =
  | { readonly kind: "reported"; readonly fault: Fault; readonly site: Site | undefined }
  | { readonly kind: "unchecked"; readonly reason: string; readonly site: Site };

export function reported(fault: Fault, site?: Site): Finding {
  return { kind: "reported", fault, site };
}

export function unchecked(reason: string, site: Site): Finding {
  return { kind: "unchecked", reason, site };
}

/** The one place that gives a severity. An error needs all three premises of its proof. */
export function severityOf(kind: DiagnosticKind, { proof }: Fault): Severity {
  const isProven = proof?.isClosed && proof.isDirect && proof.refusedBy !== undefined;
  if (isProven && kind.isErrorWhenProven) return "error";
  return kind.severity === "error" && !isProven ? "warning" : kind.severity;
}

/** A fault as the user gets it, with its code and the configured severity. */
export interface Diagnostic extends Fault {
  readonly code: string;
  readonly severity: Severity;
  readonly related: readonly Related[];
}

/** For showing an explanation outside the manual, where a link to one of its pages would lead nowhere. */
export function withoutManualLinks(explanation: string): string {
  return explanation.replace(/\[([^\]]+)\]\((?!https?:)[^)\s]+\)/g, "$1");
}
