import { join } from "node:path";
import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";
import { badCall, caller, goodCall, registryText } from "../protocol/sample.js";
import { callsight } from "./command-line.js";

const files = {
  "package.json": "{}",
  "src/registry.ts": registryText,
  "src/good.ts": `${goodCall}registry.call(String(Math.random()));`,
  "src/deep/bad.ts": badCall.replace("./", "../").replace("registry.call", "/* 😀 */\tregistry.call"),
};

test("JSON has the counts, and places from 1 in UTF-16 columns", () => {
  const { status, stdout } = callsight(projectForTest(files).root, "check", "--format", "json");
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toEqual({
    files: 3,
    registrations: 1,
    calls: 3,
    errors: 1,
    warnings: 0,
    checked: 2,
    unchecked: 1,
    caveats: [expect.stringContaining("the name is computed")],
    uncheckedReasons: [{ reason: "the name is computed", calls: 1, remedy: expect.stringContaining("constant") }],
    unseenPlatforms: [],
    unusedIgnores: [],
    diagnostics: [
      {
        file: "src/deep/bad.ts",
        line: 2,
        column: 39,
        endLine: 2,
        endColumn: 44,
        severity: "error",
        code: "argument-type",
        message: expect.stringContaining("math.add"),
      },
    ],
  });
});

test("pretty has a code frame and a summary, and no colour on a pipe", () => {
  const { stdout } = callsight(projectForTest(files).root, "check");
  expect(stdout.split("\n")).toEqual([
    expect.stringContaining(`${join("src/deep/bad.ts")}:2:39 error argument-type: `),
    '    2 | /* 😀 */    registry.call("math.add", 1, "two");',
    "      |                                          ^^^^^",
    expect.stringContaining(`${join("src/registry.ts")}:3:`),
    "",
    expect.stringContaining("the name is computed"),
    "1 error. Found 1 registration and 3 calls in 3 files: 2 checked, 1 unchecked. --unchecked says why.",
    "",
  ]);
});

test("a folder or a file is checked against the registrations of its whole project", () => {
  const { root } = projectForTest(files);
  const check = (path: string) => JSON.parse(callsight(root, "check", path, "--format=json").stdout);
  expect(check("src/deep")).toMatchObject({ files: 1, diagnostics: [{ file: "bad.ts", code: "argument-type" }] });
  expect(check("src/deep/bad.ts")).toMatchObject({ files: 1, diagnostics: [{ file: "src/deep/bad.ts" }] });
  expect(callsight(root, "check", "src/good.ts")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^No errors\./m),
  });
});

test("long output reaches a pipe whole", () => {
  const calls = caller('registry.call("math.add");\n'.repeat(3000));
  const { root } = projectForTest({ "registry.ts": registryText, "calls.ts": calls });
  expect(JSON.parse(callsight(root, "check", "--format", "json").stdout).diagnostics).toHaveLength(3000);
});

test.each([
  [["check", "--formt", "json"], "--formt"],
  [["check", "--format", "xml"], "pretty, json"],
  [["check", "a", "b"], "one path"],
  [["check", "missing"], "missing does not exist"],
  [["check"], "no TypeScript or JavaScript source"],
  [["constructor"], 'Unknown command "constructor"'],
  [["chek"], 'Unknown command "chek". Did you mean "check"?'],
  [["lsp", "--tcp"], "--tcp"],
  [[], "Usage:"],
])("%j exits with 2 and says why", (args, reason) => {
  const { root } = projectForTest({ "package.json": "{}" });
  expect(callsight(root, ...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(reason) });
});

test.each([
  [["--help"], /^Usage: callsight/],
  [["check", "-h"], /^Usage: callsight/],
  [["--version"], /^\d+\.\d+\.\d+\n$/],
])("%j answers", (args, answer) => {
  expect(callsight(".", ...args)).toMatchObject({ status: 0, stdout: expect.stringMatching(answer) });
});

test("--unchecked lists the calls that were not checked, and where any name may be registered", () => {
  const { root } = projectForTest({
    "main.ts": `import { createRegistry } from "callsight";
const registry = createRegistry();
registry.register(\`plugin.\${Math.random()}\`, () => 1);
registry.call("plugin.a");`,
  });
  const reason = "it may be registered at main.ts:3, where the name is computed";
  const remedy = 'Write the names out there, or declare that function under "dialects" in callsight.json.';
  expect(callsight(root, "check", "--unchecked").stdout).toBe(`Not checked, 1 call: ${reason}
  ${remedy}
  main.ts:4:15

Where any name may be registered
  main.ts:3:19: the name is computed, so any name like "plugin.*" may exist

Commonest reason for an unchecked call (1 of 1): ${reason}. ${remedy}
No errors. Found 1 registration and 1 call in 1 file: 0 checked, 1 unchecked.
`);
  expect(JSON.parse(callsight(root, "check", "--unchecked", "--format", "json").stdout)).toMatchObject({
    uncheckedCalls: [{ file: "main.ts", line: 4, reason: expect.stringContaining("main.ts:3") }],
    openings: [{ file: "main.ts", line: 3 }],
  });
});
