// Makes a project of the files that a page shows, and compares the page's output of `check` with the real one.
// To rewrite that output: npm test -- test/docs/shown-output -u
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { root } from "../../scripts/toolchain/paths.js";
import { callsight } from "../cli/command-line.js";
import { writeFiles } from "../support/project.js";
import { textOf } from "./pages.js";
import { filesShownOn, shownOutput, startPages } from "./shown-project.js";

test.each(startPages)("the code on %s gives the output that it shows", async (page) => {
  const text = textOf(page);
  expect(text).toMatch(shownOutput);
  const folder = mkdtempSync(join(tmpdir(), "callsight-page-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, filesShownOn(page));
  const output = callsight(folder, "check").stdout.replaceAll("\\", "/");
  expect(output).toMatch(/^\S+:\d+:\d+ (?:error|warning) /);
  await expect(text.replace(shownOutput, () => output)).toMatchFileSnapshot(join(root, page));
});
