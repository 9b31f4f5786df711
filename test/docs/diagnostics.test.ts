// Runs the example of each diagnostic, and keeps what is made from their table current.
// To rewrite the page and the schema: npm test -- test/docs/diagnostics -u
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findNodeAtLocation, parseTree } from "jsonc-parser";
import { expect, test } from "vitest";
import { root } from "../../scripts/toolchain/paths.js";
import { type Example, mendedFile } from "../../server/analysis/diagnostics/example.js";
import { invalidConfig } from "../../server/analysis/diagnostics/invalid-config.js";
import type { Diagnostic, DiagnosticKind } from "../../server/analysis/diagnostics/kind.js";
import { diagnosticKinds } from "../../server/analysis/diagnostics/list.js";
import { createProject } from "../support/project.js";
import { diagnosticsPage, type Shown } from "./diagnostics-page.js";

function check(files: Example["files"]): Shown[] {
  const project = createProject(files);
  const show = ({ place, severity, code, message }: Diagnostic): Shown => {
    const file = place.file.slice(project.root.length + 1);
    return { file, start: place.start, end: place.end, severity, code, message };
  };
  try {
    return Object.keys(files).flatMap((name) => project.analysis.report(project.path(name)).diagnostics.map(show));
  } finally {
    project.dispose();
  }
}

const results = new Map<DiagnosticKind, Shown[]>();

function resultOf(kind: DiagnosticKind): Shown[] {
  const result = results.get(kind) ?? check(kind.example.files);
  results.set(kind, result);
  return result;
}

test.each(diagnosticKinds)("the example of $code has that fault alone, and its fix mends it", (kind) => {
  expect(resultOf(kind)).toMatchObject([{ code: kind.code, severity: kind.severity }]);
  const { name, after } = mendedFile(kind.example);
  expect(check({ ...kind.example.files, [name]: after })).toEqual([]);
});

test("the reference page is current", async () => {
  const page = diagnosticsPage(diagnosticKinds, resultOf);
  await expect(page).toMatchFileSnapshot(join(root, "docs/reference/diagnostics.md"));
});

test("the schema has a severity for each code that can be configured", async () => {
  const path = join(root, "callsight.schema.json");
  const schema = readFileSync(path, "utf8");
  const tree = parseTree(schema);
  const node = tree && findNodeAtLocation(tree, ["properties", "severity", "properties"]);
  if (!node) throw new Error("The schema has no place for severities.");
  const properties = diagnosticKinds
    .filter((kind) => kind !== invalidConfig)
    .map(({ code, summary, isOffByDefault }) => [
      code,
      { $ref: "#/definitions/severity", description: isOffByDefault ? `${summary} Off by default.` : summary },
    ]);
  // Only this node is replaced, so that the rest of the file stays as Biome formats it.
  const text = JSON.stringify(Object.fromEntries(properties), undefined, 2).replaceAll("\n", "\n      ");
  await expect(schema.slice(0, node.offset) + text + schema.slice(node.offset + node.length)).toMatchFileSnapshot(path);
});
