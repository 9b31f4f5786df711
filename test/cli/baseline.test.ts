import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";
import { badCall, caller, goodCall, registryText } from "../protocol/sample.js";
import { writeFiles } from "../support/project.js";
import { callsight } from "./command-line.js";

const badLine = 'registry.call("math.add", 1, "two");\n';
const deepCall = badCall.replace("./", "../");

function start(files: Record<string, string>) {
  const { root, path } = projectForTest({ "package.json": "{}", "registry.ts": registryText, ...files });
  const check = (...args: string[]) => callsight(root, "check", "--baseline", "known.json", ...args);
  const report = () => JSON.parse(check("--format=json").stdout);
  return { root, path, check, report, text: () => readFileSync(path("known.json"), "utf8") };
}

test("known findings may move, and one more of the same is new", () => {
  const { root, check, report, text } = start({ "a.ts": caller(badLine.repeat(2)) });
  expect(check("--update-baseline").status).toBe(0);
  const written = text();
  expect(JSON.parse(written)).toEqual({
    callsightBaselineVersion: 1,
    findings: [
      { file: "a.ts", code: "argument-type", severity: "error", source: badLine.trim(), underlined: '"two"', count: 2 },
    ],
  });
  writeFiles(root, { "a.ts": caller(`\n{\n\t${badLine}}\n${badLine}`).replaceAll("\n", "\r\n") });
  expect(check()).toMatchObject({ status: 0, stdout: expect.stringContaining("hides 2 findings") });
  check("--update-baseline");
  expect(text()).toBe(written);
  writeFiles(root, { "a.ts": caller(badLine.repeat(3)) });
  expect(report()).toMatchObject({ baseline: { known: 2, gone: 0 }, diagnostics: [{ line: 4 }] });
});

const knownAs = (...severities: string[]) =>
  JSON.stringify({
    callsightBaselineVersion: 1,
    findings: severities.map((severity) => ({
      ...{ file: "a.ts", code: "argument-type", severity },
      ...{ source: badLine.trim(), underlined: '"two"', count: 1 },
    })),
  });

test.each([
  [["error"], "warning", { known: 1, gone: 0 }, [3]],
  [["error", "warning"], "warning", { known: 2, gone: 0 }, []],
  [["error", "warning"], "hint", { known: 2, gone: 0 }, []],
  [["error", "warning"], "error", { known: 1, gone: 1 }, [3]],
])("what is known as %j hides as many findings that are no graver: %s", (known, severity, baseline, lines) => {
  const { report } = start({
    "a.ts": caller(badLine.repeat(2)),
    "known.json": knownAs(...known),
    "callsight.json": JSON.stringify({ severity: { "argument-type": severity } }),
  });
  expect(report()).toMatchObject({ baseline, diagnostics: lines.map((line) => ({ line })) });
});

test("a finding stays known when it falls to a warning and its message changes", () => {
  const main = (handler: string) => `import { ipcMain } from "electron";\nipcMain.handle("save", ${handler});`;
  const { root, check, report } = start({
    "main.ts": main("(event, title: string) => title.trim()"),
    "page.ts": 'import { ipcRenderer } from "electron";\nipcRenderer.invoke("save", 1);',
  });
  const found = () => JSON.parse(callsight(root, "check", "--format=json").stdout).diagnostics;
  const [before] = found();
  check("--update-baseline");
  writeFiles(root, {
    "main.ts": main("(event, pinned: boolean) => pinned"),
    "callsight.json": '{ "severity": { "argument-type": "warning" } }',
  });
  const [after] = found();
  expect([before.severity, after.severity]).toEqual(["error", "warning"]);
  expect(after.message).not.toBe(before.message);
  expect(report()).toMatchObject({ baseline: { known: 1, gone: 0 }, diagnostics: [] });
});

test("a mended call does not cover for another, even where only a parenthesis is underlined", () => {
  const call = (name: string) =>
    caller(`registry.register("b", (a: 1, b: 1) => a);\nregistry.call("${name}",\n  1,\n);`);
  const { root, check, report } = start({ "a.ts": call("math.add") });
  check("--update-baseline");
  writeFiles(root, { "a.ts": call("b") });
  expect(report()).toMatchObject({ baseline: { known: 0, gone: 1 }, diagnostics: [{ code: "argument-count" }] });
});

test("every format leaves out what is known, from any folder", () => {
  const { root, path, check } = start({ "src/old.ts": deepCall });
  check("--update-baseline");
  writeFiles(root, { "src/new.ts": deepCall });
  for (const format of ["pretty", "json", "github", "sarif"]) {
    const { status, stdout } = callsight(path("src"), "check", "--baseline=../known.json", "--format", format);
    expect([status, stdout.includes("new.ts"), stdout.includes("old.ts")]).toEqual([1, true, false]);
  }
});

test("an update for one folder keeps the entries of the others", () => {
  const { root, check, text } = start({ "a/x.ts": deepCall, "ab/x.ts": deepCall });
  check("--update-baseline");
  writeFiles(root, { "a/x.ts": goodCall.replace("./", "../"), "a/y.ts": deepCall });
  check("a", "--update-baseline");
  expect(JSON.parse(text()).findings).toMatchObject([{ file: "a/y.ts" }, { file: "ab/x.ts" }]);
});

test.each([
  ['{ "name": "shop", "version": 1 }', "another kind of file"],
  ["", "empty"],
  ["{", "not valid JSON"],
  ["<<<<<<< HEAD\n", "merge conflict"],
  ['{ "callsightBaselineVersion": 2 }', "Update Callsight"],
  ['{ "callsightBaselineVersion": 1, "findings": [null] }', 'Finding 1 needs a text as its "file"'],
])("%j is refused and left as it is", (content, reason) => {
  const { check, text } = start({ "known.json": content });
  expect(check("--update-baseline")).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(reason) });
  expect(text()).toBe(content);
});

test.each([
  [["--baseline=known.json"], "known.json does not exist"],
  [["--baseline=.", "--update-baseline"], "not a file"],
  [["--update-baseline"], "Name the baseline"],
  [["--max-warnings=1.5"], "whole number"],
])("%j exits with 2 and says why", (args, reason) => {
  expect(callsight(start({}).root, "check", ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(reason),
  });
});

test("no baseline is written under a broken configuration", () => {
  const { path, check } = start({ "callsight.json": '{ "severty": {} }' });
  expect(check("--update-baseline").status).toBe(2);
  expect(existsSync(path("known.json"))).toBe(false);
});

test("--max-warnings counts the warnings that are new", () => {
  const { root, check } = start({
    "callsight.json": '{ "severity": { "argument-type": "warning" } }',
    "a.ts": badCall,
  });
  expect(callsight(root, "check", "--max-warnings=1").status).toBe(0);
  expect(callsight(root, "check", "--max-warnings=0")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("1 warning"),
  });
  check("--update-baseline");
  expect(check("--max-warnings=0").status).toBe(0);
});
