import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { type DiagnosticKind, withoutManualLinks } from "../analysis/diagnostics/kind.js";
import { diagnosticKinds } from "../analysis/diagnostics/list.js";
import type { Severity } from "../analysis/snapshot/fault.js";
import type { Place } from "../analysis/syntax/place.js";
import type { Locator } from "../features/locator.js";
import type { CheckResult } from "./check-result.js";
import { lineHashes } from "./line-hashes.js";
import { positionOf } from "./position.js";
import { jsonText } from "./terminal-text.js";
import { version } from "./version.js";

const levels: Readonly<Record<Severity, string>> = {
  error: "error",
  warning: "warning",
  information: "note",
  hint: "note",
};

/** SARIF 2.1.0, with paths from the current folder. */
export function formatSarif({ diagnostics, locator }: CheckResult): string {
  const codes: string[] = diagnosticKinds.map(({ code }) => code);
  // GitHub expects the same rules in every log of a tool, whatever was found.
  const rules: object[] = diagnosticKinds.map(describeRule);
  const files: Set<string> = new Set(diagnostics.map(({ place }) => place.file));
  const hashes = new Map([...files].map((file) => [file, lineHashes(locator.text(file))]));
  const results = diagnostics.map(({ place, code, severity, message, related }) => ({
    ruleId: code,
    ruleIndex: codes.indexOf(code),
    level: levels[severity],
    message: messageOf(message),
    locations: [locationOf(locator, place)],
    partialFingerprints: { primaryLocationLineHash: hashes.get(place.file)?.(locator.rangeOf(place).start.line) },
    relatedLocations: related.map((other, id) => ({
      id,
      ...locationOf(locator, other.place),
      message: messageOf(other.message),
    })),
  }));
  const run = {
    tool: { driver: { name: "Callsight", version: version(), semanticVersion: version(), rules } },
    originalUriBaseIds: { "%SRCROOT%": { uri: pathToFileURL(`${process.cwd()}/`).href } },
    columnKind: "utf16CodeUnits",
    results,
  };
  return jsonText({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] });
}

/** The most characters that GitHub takes in a description. */
const longestDescription = 1024;

/** What GitHub's code scanning shows beside an alert, and filters alerts by. */
function describeRule(kind: DiagnosticKind): object {
  const { code, severity, summary, example } = kind;
  const explanation: string = withoutManualLinks(kind.explanation);
  const [opening = ""] = explanation.split("\n\n");
  const description: string = `${summary} ${opening.replaceAll("\n", " ")}`;
  const [name = "", faulty = ""] = Object.entries(example.files).at(-1) ?? [];
  const mended: string = faulty.replace(example.fix.from, () => example.fix.to);
  const help = (listing: (text: string) => string): string =>
    [summary, explanation, `An example, in ${name}:`, listing(faulty), "With the fix:", listing(mended)].join("\n\n");
  return {
    id: code,
    name: code.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase()),
    shortDescription: { text: summary },
    fullDescription: { text: description.length <= longestDescription ? description : summary },
    help: {
      text: help((text) => text.trimEnd().replace(/^(?=.)/gm, "    ")),
      markdown: help((text) => `\`\`\`${name.split(".").at(-1)}\n${text.trimEnd()}\n\`\`\``),
    },
    defaultConfiguration: { level: levels[severity] },
    properties: {
      tags: [severity === "error" || severity === "warning" ? "correctness" : "maintainability"],
      precision: severity === "error" ? "very-high" : "high",
      "problem.severity": levels[severity] === "note" ? "recommendation" : severity,
    },
  };
}

/** Even plain SARIF text has links, `[text](target)`, and placeholders, `{0}`. */
function messageOf(text: string): object {
  const unlinked: string = text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text;
  return { text: unlinked.replace(/\{\d+\}/g, "{$&}") };
}

function locationOf(locator: Locator, place: Place): object {
  const { file, line, column, endLine, endColumn } = positionOf(locator, place, process.cwd());
  // A file on another drive has no relative path.
  const artifactLocation = isAbsolute(file)
    ? { uri: pathToFileURL(file).href }
    : { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" };
  return {
    physicalLocation: { artifactLocation, region: { startLine: line, startColumn: column, endLine, endColumn } },
  };
}
