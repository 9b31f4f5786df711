import { lstatSync, mkdirSync, readFileSync, statSync } from "node:fs";
import { isRecord } from "../workspace/packages.js";
import { folderOf, normalizePath } from "../workspace/paths.js";
import { decodeText } from "../workspace/read-text.js";
import { replaceFile } from "../workspace/write-text.js";
import { jsonText } from "./terminal-text.js";

/** A finding that is accepted, and how often it occurs. It holds no line number, so that its line may move. */
export interface KnownFinding {
  /** From the baseline's folder, with forward slashes. */
  readonly file: string;
  readonly code: string;
  readonly severity: string;
  /** The code around the finding. */
  readonly source: string;
  readonly underlined: string;
  readonly count: number;
}

export interface Baseline {
  readonly path: string;
  readonly findings: readonly KnownFinding[];
}

/** The key that marks a file as a baseline. Its value is the version of the format. */
const versionKey = "callsightBaselineVersion";
const version = 1;
/** From the gravest down. */
export const severities: readonly string[] = ["error", "warning", "information", "hint"];
const textFields = ["file", "code", "severity", "source", "underlined"] as const;

/** Findings with the same key are identical. Spaces do not count, because formatters change them. */
export function keyOf(finding: KnownFinding): string {
  const { file, code, severity, source, underlined } = finding;
  return [file, code, severity, source.replace(/\s/g, ""), underlined.replace(/\s/g, "")].join("\0").normalize();
}

/** Throws for anything but a baseline of this version. So what was read here is safe to write over. */
export function readBaseline(given: string, { mayBeMissing }: { mayBeMissing: boolean }): Baseline {
  const path: string = normalizePath(given);
  if (lstatSync(path, { throwIfNoEntry: false }) === undefined) {
    if (mayBeMissing) return { path, findings: [] };
    throw new Error(`The baseline ${given} does not exist. Add --update-baseline to write it.`);
  }
  try {
    if (!statSync(path).isFile()) throw new Error("It is not a file.");
    return { path, findings: findingsIn(decodeText(readFileSync(path))) };
  } catch (error) {
    throw new Error(`Cannot use ${given} as a baseline. ${(error as Error).message}`, { cause: error });
  }
}

function findingsIn(text: string): KnownFinding[] {
  const json: unknown = parseJson(text);
  if (!isRecord(json) || !(versionKey in json)) {
    throw new Error(`It has no "${versionKey}", so it is another kind of file. Choose another name.`);
  }
  const found: unknown = json[versionKey];
  if (typeof found === "number" && found > version) {
    throw new Error(`It has version ${found}, and this Callsight reads version ${version}. Update Callsight.`);
  }
  if (found !== version) throw new Error(`Its "${versionKey}" must be the number ${version}.`);
  if (!Array.isArray(json.findings)) throw new Error('Its "findings" must be a list.');
  return json.findings.map((finding: unknown, index) => {
    const fields: Record<string, unknown> = isRecord(finding) ? finding : {};
    const missing: string | undefined = textFields.find((field) => typeof fields[field] !== "string");
    if (missing) throw new Error(`Finding ${index + 1} needs a text as its "${missing}".`);
    if (!severities.includes(String(fields.severity))) {
      throw new Error(`Finding ${index + 1} needs one of these as its "severity": ${severities.join(", ")}.`);
    }
    if (!Number.isSafeInteger(fields.count) || Number(fields.count) < 1) {
      throw new Error(`Finding ${index + 1} needs a whole number above 0 as its "count".`);
    }
    return finding as KnownFinding;
  });
}

function parseJson(text: string): unknown {
  if (text.trim() === "") throw new Error("It is empty. Delete it, and write it with --update-baseline.");
  if (/^<{7} /m.test(text)) throw new Error("It has a merge conflict. Take either side, then use --update-baseline.");
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`It is not valid JSON: ${(error as Error).message}`, { cause: error });
  }
}

/** One entry for each set of identical findings, by key, in an order that depends on no line number and no locale. */
export function tally(findings: readonly KnownFinding[]): Map<string, KnownFinding> {
  const entries: Map<string, KnownFinding> = new Map();
  for (const finding of findings) {
    const key: string = keyOf(finding);
    const earlier: KnownFinding | undefined = entries.get(key);
    entries.set(key, earlier ? { ...earlier, count: earlier.count + finding.count } : finding);
  }
  return new Map([...entries].sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function writeBaseline({ path, findings }: Baseline): void {
  try {
    mkdirSync(folderOf(path), { recursive: true });
  } catch (error) {
    throw new Error(`Cannot write ${path}: ${(error as Error).message}`, { cause: error });
  }
  replaceFile(path, jsonText({ [versionKey]: version, findings: [...tally(findings).values()] }));
}
