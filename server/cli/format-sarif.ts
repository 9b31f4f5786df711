import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { kindOfCode } from "../analysis/diagnostics/list.js";
import type { Severity } from "../analysis/snapshot/fault.js";
import type { Place } from "../analysis/syntax/place.js";
import type { Locator } from "../features/locator.js";
import type { CheckResult } from "./check-result.js";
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
  const codes: string[] = [...new Set(diagnostics.map(({ code }) => code))];
  const rules = codes.map((id) => ({ id, shortDescription: { text: kindOfCode(id)?.summary } }));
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
