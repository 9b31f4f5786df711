// Makes a project of the files that a page shows, and compares the page's output of `check` with the real one.
// To rewrite that output: npm test -- test/docs/shown-output -u
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { root } from "../../scripts/toolchain/paths.js";
import { callsight } from "../cli/command-line.js";
import { pages, textOf } from "./pages.js";

const shownOutput = /(?<=^```console\n\$ npx callsight check\n)[\s\S]*?(?=^```)/m;

/** In a block of code, a comment that holds only a path starts a file. */
function filesShownIn(markdown: string): [string, string][] {
  return [...markdown.matchAll(/^```\w.*\n([\s\S]*?)^```/gm)].flatMap(([, code]) =>
    code
      .split(/^\/\/ (?=[\w./-]+\.\w+\n)/m)
      .slice(1)
      .map((part): [string, string] => [part.slice(0, part.indexOf("\n")), part.slice(part.indexOf("\n") + 1)]),
  );
}

const startPages = pages.filter((page) => page === "README.md" || /^docs\/start\/(?!ci\.md)/.test(page));

test.each(startPages)("the code on %s gives the output that it shows", async (page) => {
  const text = textOf(page);
  expect(text).toMatch(shownOutput);
  const folder = mkdtempSync(join(tmpdir(), "callsight-page-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, code] of filesShownIn(text.slice(0, text.search(shownOutput)))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), code);
  }
  const output = callsight(folder, "check").stdout.replaceAll("\\", "/");
  expect(output).toMatch(/^\S+:\d+:\d+ (?:error|warning) /);
  await expect(text.replace(shownOutput, () => output)).toMatchFileSnapshot(join(root, page));
});
