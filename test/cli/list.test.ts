import { join } from "node:path";
import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";
import { caller, registryText } from "../protocol/sample.js";
import { callsight } from "./command-line.js";

const files = {
  "package.json": "{}",
  "src/registry.ts": registryText,
  "src/more.ts": caller(`/** Greets.\n * @deprecated */
registry.register("greet", (who: string) => who.length);
registry.provide("xs", [1]);`),
};

test("prints signatures and places, in order of name", () => {
  expect(callsight(projectForTest(files).root, "list").stdout.split("\n")).toEqual([
    `greet(who: string): number  ${join("src/more.ts")}:4:19 (deprecated)`,
    `math.add(a: int, b: int): number  ${join("src/registry.ts")}:3:19`,
    `xs  ${join("src/more.ts")}:5:18 (arguments)`,
    "Found 3 names.",
    "",
  ]);
});

test("JSON has the entries of the given path alone", () => {
  const { stdout } = callsight(projectForTest(files).root, "list", "src/more.ts", "--format", "json");
  expect(JSON.parse(stdout).entries).toEqual([
    {
      name: "greet",
      dialect: "callsight",
      table: "names",
      signatures: ["greet(who: string): number"],
      documentation: "Greets.",
      deprecated: true,
      file: "src/more.ts",
      line: 4,
      column: 19,
      endLine: 4,
      endColumn: 26,
    },
    expect.objectContaining({ name: "xs", table: "arguments" }),
  ]);
});
