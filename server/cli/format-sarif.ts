import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import type { DiagnosticCode, Place, Severity } from "../analysis/model.js";
import type { Locator } from "../features/locator.js";
import type { Findings } from "./findings.js";
import { positionOf } from "./position.js";
import { jsonText } from "./terminal-text.js";
import { version } from "./version.js";

const levels: Readonly<Record<Severity, string>> = {
  error: "error",
  warning: "warning",
  information: "note",
  hint: "note",
};

const descriptions: Readonly<Record<DiagnosticCode, string>> = {
  "unknown-name": "Nothing registers the name.",
  "argument-count": "The call has too few or too many arguments.",
  "argument-type": "An argument does not fit its parameter.",
  "duplicate-name": "The name is registered twice.",
  "unknown-argument": "Nothing provides the argument that a reference names.",
  "invalid-option": "An option of a reference is unknown or cannot apply.",
  "unknown-property": "Conversion would drop a key.",
  "result-type": "The type argument does not fit the result.",
  "unreflectable-type": "A type has no run-time form.",
  "unclonable-argument": "An argument cannot be sent to another process.",
  "unused-name": "Nothing uses the name.",
  "invalid-config": "A settings file has a mistake.",
};

/** SARIF 2.1.0, with paths from the current folder. */
export function formatSarif({ diagnostics, locator }: Findings): string {
  const codes: DiagnosticCode[] = [...new Set(diagnostics.map(({ code }) => code))];
  const rules = codes.map((id) => ({ id, shortDescription: { text: descriptions[id] } }));
  const results = diagnostics.map(({ place, code, severity, message, related }) => ({
    ruleId: code,
    ruleIndex: codes.indexOf(code),
    level: levels[severity],
    message: messageOf(message),
    locations: [locationOf(locator, place)],
    relatedLocations: related.map((other, id) => ({
      id,
      ...locationOf(locator, other.place),
      message: messageOf(other.message),
    })),
  }));
  const run = {
    tool: { driver: { name: "Callsight", version: version(), rules } },
    originalUriBaseIds: { "%SRCROOT%": { uri: pathToFileURL(`${process.cwd()}/`).href } },
    columnKind: "utf16CodeUnits",
    results,
  };
  return jsonText({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] });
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
