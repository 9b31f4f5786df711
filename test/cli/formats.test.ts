import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { diagnosticKinds } from "../../server/analysis/diagnostics/list.js";
import { lineHashes } from "../../server/cli/line-hashes.js";
import { projectForTest } from "../features/cursor.js";
import { badCall, caller, goodCall, registryText } from "../protocol/sample.js";
import { callsight } from "./command-line.js";

// The schema is in draft 4 of JSON Schema, which the Ajv of its own package reads.
const fromSarifPackage = createRequire(createRequire(import.meta.url).resolve("@microsoft/jest-sarif"));
const Ajv = fromSarifPackage("ajv");
const sarifErrors = (log: unknown) => {
  const ajv = new Ajv({ schemaId: "auto" }).addMetaSchema(fromSarifPackage("ajv/lib/refs/json-schema-draft-04.json"));
  ajv.validate(fromSarifPackage("./schemas/sarif-2.1.0-rtm.5.json"), log);
  return ajv.errors;
};

const files = { "package.json": "{}", "src/registry.ts": registryText, "src/a, 100%.ts": badCall };

test("GitHub gets a command for each diagnostic, with paths from the current folder", () => {
  const { status, stdout } = callsight(projectForTest(files).root, "check", "src", "--format", "github");
  expect(status).toBe(1);
  expect(stdout.split("\n")).toEqual([
    expect.stringMatching(
      /^::error file=src\/a%2C 100%25\.ts,line=2,endLine=2,col=30,endColumn=35,title=callsight argument-type::.*"two".*%0Asrc.registry\.ts:3:/,
    ),
    expect.stringMatching(/^1 error\./),
    "",
  ]);
});

test("SARIF is valid with and without results, and has the places", () => {
  const { root } = projectForTest(files);
  const check = (path: string) => JSON.parse(callsight(root, "check", path, "--format", "sarif").stdout);
  const log = check("src");
  expect(sarifErrors(log)).toBeNull();
  expect(sarifErrors(check("src/registry.ts"))).toBeNull();
  expect(sarifErrors({ ...log, runs: [{ ...log.runs[0], columnKind: "bytes" }] })).not.toBeNull();
  const physicalLocation = {
    artifactLocation: { uri: "src/a%2C%20100%25.ts" },
    region: { startLine: 2, startColumn: 30, endLine: 2, endColumn: 35 },
  };
  expect(log.runs[0].results).toMatchObject([
    { ruleId: "argument-type", level: "error", locations: [{ physicalLocation }], relatedLocations: [{ id: 0 }] },
  ]);
});

test.each([
  [["check"], 0],
  [["check", "--format=github"], 1],
  [["check", "--format=json"], 0],
  [["check", "--format=sarif"], 0],
  [["list"], 0],
  [["list", "--format=json"], 0],
])("in %j, no name becomes a workflow command", (args, commands) => {
  const name = JSON.stringify("::error::a\n::error::b\r::error::c ##[error]d %0A\u001b[2J");
  const { root } = projectForTest({
    "registry.ts": `${registryText}registry.register(${name}, (a: number) => a);`,
    [process.platform === "win32" ? "call.ts" : "::error::\n::error::.ts"]: caller(`registry.call(${name});`),
  });
  const { stdout } = callsight(root, ...args);
  expect(stdout).toContain("error]d");
  expect(stdout.match(/^\s*::/gm) ?? []).toHaveLength(commands);
  for (const text of ["##[", "\u001b", "%0A::error::b"]) expect(stdout).not.toContain(text);
});

test.each([".", "src", "src/good.ts", "inner"])("a mistake in callsight.json makes a check of %s exit 2", (path) => {
  const { root } = projectForTest({
    "callsight.json": '{ "severty": {} }',
    "src/registry.ts": registryText,
    "src/good.ts": goodCall,
    "inner/package.json": "{}",
    "inner/registry.ts": registryText,
  });
  expect(callsight(root, "check", path)).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/^callsight\.json:1:3 error invalid-config: .*severty/),
  });
});

test("a mistake in a callsight.json that governs other files does not count", () => {
  const { root } = projectForTest({ "package.json": "{}", "a/callsight.json": "{", "b/registry.ts": registryText });
  expect(callsight(root, "check", "b").status).toBe(0);
});

test("SARIF describes its rules, and a fingerprint outlasts a move", () => {
  const runOf = (text: string) => {
    const { root } = projectForTest({ "registry.ts": registryText, "calls.ts": text });
    return JSON.parse(callsight(root, "check", "--format", "sarif").stdout).runs[0];
  };
  const [before, after] = [runOf(badCall), runOf(`// Moved.\n\n${badCall}`.replaceAll("\n", "\r\n  "))];
  const { rules } = before.tool.driver;
  expect(rules).toHaveLength(diagnosticKinds.length);
  for (const { fullDescription } of rules) expect(fullDescription.text).toMatch(/^.{20,1024}$/);
  expect(rules[before.results[0].ruleIndex]).toMatchObject({
    id: "argument-type",
    name: "ArgumentType",
    help: { text: expect.stringContaining("With the fix:"), markdown: expect.stringContaining("```ts\n") },
    defaultConfiguration: { level: "error" },
  });
  expect(before.results[0].partialFingerprints.primaryLocationLineHash).toMatch(/^[\da-f]+:1$/);
  expect(after.results[0].partialFingerprints).toEqual(before.results[0].partialFingerprints);
});

test("lines that read the same are told apart by their occurrence", () => {
  const hashOf = lineHashes(`${"a".repeat(100)}\n`.repeat(2));
  const hash = BigInt.asUintN(64, (97n * (37n ** 100n - 1n)) / 36n).toString(16);
  expect([hashOf(0), hashOf(1)]).toEqual([`${hash}:1`, `${hash}:2`]);
});
