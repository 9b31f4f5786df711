import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { root } from "../../scripts/toolchain/paths.js";
import { type Example, examplesOf, moduleOf } from "./example-module.js";

import { pages, textOf } from "./pages.js";

let folder: string;
let count = 0;

beforeAll(() => {
  // Inside the checkout, so that an example finds the packages that are installed there.
  mkdirSync(join(root, "out"), { recursive: true });
  folder = mkdtempSync(join(root, "out", "examples-"));
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

async function run(example: Example): Promise<void> {
  const file = join(folder, `${count++}.ts`);
  writeFileSync(file, moduleOf(example));
  const { $unreached } = await import(/* @vite-ignore */ file);
  expect([...$unreached], "lines whose claims never ran").toEqual([]);
}

for (const page of pages) {
  for (const example of examplesOf(textOf(page))) {
    it(`${page}:${example.line}`, () => run(example));
  }
}

describe("the runner of examples", () => {
  const imports = 'import { convert, t } from "callsight";\n';

  it("takes the blocks fenced as ts, and no others", () => {
    const page = ["```ts ignore", "a", "```", "", "```ts", "b", "```", "```sh", "c", "```"].join("\n");
    expect(examplesOf(page)).toEqual([{ line: 5, code: "b\n" }]);
  });

  it.each([
    'convert("1", t.int); // => 1',
    'convert("x", t.int); // throws argument-type',
    'await Promise.resolve("x").then((text) => convert(text, t.int)); // throws argument-type: with a remark',
  ])("passes %s", (code) => run({ line: 1, code: imports + code }));

  it.each([
    'convert("1", t.int); // => 2',
    'convert("1", t.int); // throws argument-type',
    'convert("x", t.int); // throws unknown-name',
    'convert("x", t.int);',
    'convert("1", t.int) // => 1',
    'if (false) {\nconvert("1", t.int); // => 1\n}',
  ])("fails %j", (code) => expect(run({ line: 1, code: imports + code })).rejects.toThrow());
});
