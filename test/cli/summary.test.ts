import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";
import { caller, registryText } from "../protocol/sample.js";
import { callsight } from "./command-line.js";

const good = 'registry.call("math.add", 1, 2);\n';
const computed = "registry.call(String(Math.random()));\n";
const electronPackage = '{ "devDependencies": { "electron": "^38.0.0" } }';

function check(files: Record<string, string>, ...args: string[]) {
  return callsight(projectForTest(files).root, "check", ...args).stdout;
}

const withCalls = (calls: string) => ({ "registry.ts": registryText, "calls.ts": caller(calls) });
const main = (names: string[]) =>
  `import { ipcMain } from "electron";\n${names.map((name) => `ipcMain.handle("${name}", () => 1);\n`).join("")}`;
const page = (calls: string) => `import { ipcRenderer } from "electron";\n${calls}`;

test("where few calls are unchecked, the summary only counts them", () => {
  expect(check(withCalls(good.repeat(5) + computed))).toBe(
    "No errors. Found 1 registration and 6 calls in 2 files: 5 checked, 1 unchecked. --unchecked says why.\n",
  );
});

test.each(["pretty", "github"])("from a fifth on, %s gives the commonest reason and its remedy", (format) => {
  const calls = `registry.call("math.add", 1, JSON.parse(""));\n${computed.repeat(2)}${good.repeat(12)}`;
  expect(check(withCalls(calls), "--format", format).split("\n")).toEqual([
    "Commonest reason for an unchecked call (2 of 3): the name is computed. Use a constant, or type it as a union of literals.",
    expect.stringContaining("15 calls in 2 files: 12 checked, 3 unchecked."),
    "",
  ]);
});

test("--unchecked groups by reason, with the largest group first", () => {
  const untyped = 'registry.call("math.add", JSON.parse(""), 1);\nregistry.call("math.add", 1, JSON.parse(""));';
  expect(check(withCalls(computed + untyped), "--unchecked")).toContain(`\
Not checked, 2 calls: the type of an argument is not known
  Give it a type, or JSDoc.
  calls.ts:3:15: the type of argument 1 is not known
  calls.ts:4:15: the type of argument 2 is not known

Not checked, 1 call: the name is computed
  Use a constant, or type it as a union of literals.
  calls.ts:2:15
`);
});

const manyFiles = Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`view${index}.ts`, "export {};"]));
const oneCall = { "main.ts": main(["a"]), "page.ts": page('ipcRenderer.invoke("a");') };

test.each([
  ["no call", { "page.ts": "export {};" }, [{ platform: "electron", calls: 0 }]],
  ["one call in many files", { ...oneCall, ...manyFiles }, [{ platform: "electron", calls: 1 }]],
  ["one call of many names", { ...oneCall, "main.ts": main([..."abcde"]) }, [{ platform: "electron", calls: 1 }]],
  ["one call in a small project", oneCall, []],
  ["its dialect off", { "page.ts": "", "callsight.json": '{"dialects":[{"name":"electron","enabled":false}]}' }, []],
])("a platform with %s", (_, files, unseenPlatforms) => {
  const report = JSON.parse(check({ "package.json": electronPackage, ...files }, "--format=json"));
  expect(report.unseenPlatforms).toEqual(unseenPlatforms);
});

test("the summary names a platform of which no call was seen", () => {
  expect(check({ "package.json": electronPackage, "page.ts": "export {};" })).toBe(`\
The project uses electron, but no call by name was seen. If calls go through a wrapper or a library, declare it under "dialects" in callsight.json.
No errors. Found 0 registrations and 0 calls in 1 file.
`);
});

test("a part without calls is not blamed for its project, nor for another package", () => {
  expect(check({ "package.json": electronPackage, ...oneCall, "text.ts": "" }, "text.ts")).toMatch(/^No errors/);
  const monorepo = {
    "package.json": '{ "workspaces": ["*"] }',
    "app/package.json": electronPackage,
    "app/main.ts": "",
    "library/package.json": "{}",
    "library/index.ts": "",
  };
  expect(check(monorepo, "library")).toMatch(/^No errors/);
  expect(check(monorepo, "app")).toMatch(/^The project uses electron/);
});

test("a warning that repeats in a file is printed once with its places, and counted each time", () => {
  const sends = page('ipcRenderer.send("gone");\nipcRenderer.send("lost");\n'.repeat(3));
  const files = { "main.ts": `${main([])}ipcMain.on("a", () => {});`, "one.ts": sends, "two.ts": sends };
  const output = check(files);
  expect(output.match(/^\S+ warning|^ +\d+ more.*/gm)).toEqual(
    ["one.ts", "two.ts"].flatMap((file) => [
      `${file}:2:18 warning`,
      "  2 more in this file, at 4:18, 6:18",
      `${file}:3:18 warning`,
      "  2 more in this file, at 5:18, 7:18",
    ]),
  );
  expect(output).toContain("No errors and 12 warnings.");
  expect(check(files, "--format=github").match(/^::warning/gm)).toHaveLength(12);
});

test("an error is printed each time", () => {
  expect(check(withCalls('registry.call("gone");\n'.repeat(2))).match(/ error unknown-name/g)).toHaveLength(2);
});
