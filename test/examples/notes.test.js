import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/toolchain/paths.js";
import { callsight } from "../cli/command-line.js";

test("the Electron example has the three mistakes that its page names", () => {
  const { diagnostics } = JSON.parse(callsight(join(root, "examples", "notes"), "check", "--format", "json").stdout);
  expect(diagnostics.map(({ file, code }) => `${file} ${code}`)).toEqual([
    "main.js duplicate-name",
    "page.js argument-type",
    "preload.cjs unknown-name",
  ]);
});
