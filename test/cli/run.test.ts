import { afterAll, beforeAll, expect, test } from "vitest";
import { type Project, projectForTest } from "../features/cursor.js";
import { registryText } from "../protocol/sample.js";
import { prelude } from "../run/support.js";
import { createProject } from "../support/project.js";
import { callsight } from "./command-line.js";

let project: Project;
beforeAll(() => {
  project = createProject({
    "package.json": "{}",
    "registry.ts": `${registryText}
      registry.register("echo", (...args: string[]) => { console.log("noise"); return args; });
      registry.register("plain", (a: number, b: string, c: { on: boolean }) => [a, b, c]);
      registry.register("dump", (table: string, order = "id", maxRows?: number, ...more: string[]) => [table, order, maxRows, more]);
      registry.provide("xs", [1]);
      registry.register("spin", () => { for (;;); });
      registry.register("twice", () => 1);
      createRegistry().register("twice", () => 2);`,
  });
});
afterAll(() => project.dispose());

test("converts text, and takes what follows the name for arguments", () => {
  expect(callsight(project.root, "run", "math.add", "-1", "0x10")).toMatchObject({ status: 0, stdout: "15\n" });
});

test("reads a literal where a parameter takes no text", () => {
  expect(callsight(project.root, "run", "plain", "1", "2", '{"on":true}').stdout).toBe("[ 1, '2', { on: true } ]\n");
});

test("takes arguments by name, before the function's", () => {
  const named = ["--arg", "more=a=b", "--arg", "max-rows=3", "--arg", "more="];
  const { stdout } = callsight(project.root, "run", "--json", ...named, "dump", "--arg");
  expect(JSON.parse(stdout)).toEqual(["--arg", "id", 3, ["a=b", ""]]);
  expect(callsight(project.root, "run", "--arg", "b=2", "--arg", "a=1", "math.add").stdout).toBe("3\n");
});

test("keeps the function's output apart from its result", () => {
  expect(callsight(project.root, "run", "echo", "--help")).toMatchObject({
    status: 0,
    stdout: "[ '--help' ]\n",
    stderr: "noise\n",
  });
});

test.each([
  [["math.add", "1", "two"], 1, '"two"'],
  [["math.add", "1"], 1, "argument"],
  [["--timeout", "0.2", "spin"], 1, "time limit of 0.2 s"],
  [["math.ad"], 2, 'Did you mean "math.add"?'],
  [["xs"], 2, "no function"],
  [["twice"], 2, "More than one registry"],
  [["--timeout", "soon", "spin"], 2, "number of seconds"],
  [["--arg", "maxRow=1", "dump", "a"], 2, 'did you mean "maxRows"?'],
  [["--arg", "table=b", "dump", "a"], 2, '"table" is given twice'],
  [["--arg", "order=a", "dump"], 2, '"table" is missing'],
  [["--arg", "table", "dump"], 2, "--arg limit=3"],
  [["--quick", "spin"], 2, "--quick"],
  [[], 2, "takes the name"],
])("%j exits with %i and says why", (args, status, reason) => {
  expect(callsight(project.root, "run", ...args)).toMatchObject({
    status,
    stdout: "",
    stderr: expect.stringContaining(reason),
  });
});

test("prints JSON", () => {
  const { stdout } = callsight(project.root, "run", "--json", "plain", "1", "2", '{"on":true}');
  expect(JSON.parse(stdout)).toEqual([1, "2", { on: true }]);
});

test("fails after an error in the background, and still prints the result", () => {
  const { root } = projectForTest({
    "package.json": "{}",
    "main.ts": `${prelude}registry.register("f", () => { Promise.reject(new Error("lost")); return 1; });`,
  });
  const stderr = expect.stringContaining("in the background:\nError: lost");
  expect(callsight(root, "run", "f")).toMatchObject({ status: 1, stdout: "1\n", stderr });
});

test("names a held call that loading needs, and makes it with --allow", () => {
  const { root } = projectForTest({
    "package.json": "{}",
    "main.ts": `${prelude}registry.register("rate", () => 2);
      const rate = await registry.call("rate"); registry.register("f", () => rate);`,
  });
  expect(callsight(root, "run", "f")).toMatchObject({ status: 1, stderr: expect.stringContaining("--allow rate") });
  expect(callsight(root, "run", "--allow", "rate", "f")).toMatchObject({ status: 0, stdout: "2\n" });
});

test("sees sibling packages, and prefers its own", () => {
  const monorepo = projectForTest({
    "package.json": '{ "workspaces": ["packages/*"] }',
    "packages/a/package.json": '{ "name": "a" }',
    "packages/a/main.ts": `${prelude}registry.register("both", () => process.cwd().slice(-1));`,
    "packages/b/package.json": '{ "name": "b" }',
    "packages/b/main.ts": `${prelude}registry.register("both", () => 0); registry.register("far", () => 2);`,
  });
  expect(callsight(monorepo.path("packages/a"), "run", "far").stdout).toBe("2\n");
  expect(callsight(monorepo.path("packages/a"), "run", "both").stdout).toBe("a\n");
});
