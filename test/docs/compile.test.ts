import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { root } from "../../scripts/toolchain/paths.js";
import { examplesOf } from "./example-module.js";
import { pages, textOf } from "./pages.js";

/** In these pages, a block that cannot be run by itself, and is therefore marked `ignore`, still has to compile. */
const libraryPages =
  /^docs\/(?:start\/library|reference\/(?:registry|servers|argv|conversion|build-step|tree|inspect|text))\.md$/;

function compile(...args: string[]) {
  const compiler = join(root, "node_modules/typescript/bin/tsc");
  const { stdout, stderr, status } = spawnSync(process.execPath, [compiler, ...args], { cwd: root, encoding: "utf8" });
  return { output: stdout + stderr, status };
}

const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --target es2023 --module nodenext --types node".split(
  " ",
);
const clean = { output: "", status: 0 };

test("the code in the pages compiles under strict TypeScript", () => {
  // Inside the checkout, so that `callsight` is the built package, with the declarations that users get.
  mkdirSync(join(root, "out"), { recursive: true });
  const folder = mkdtempSync(join(root, "out", "pages-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const files = pages.flatMap((page) => {
    const text = libraryPages.test(page) ? textOf(page).replaceAll("```ts ignore", "```ts") : textOf(page);
    return examplesOf(text).map(({ line, code }) => {
      const file = join(folder, `${page.replaceAll("/", "_")}_${line}.ts`);
      // The blank lines make the compiler's line numbers those of the page.
      writeFileSync(file, `${"\n".repeat(line)}${code}export {};\n`);
      return file;
    });
  });
  expect(files.length).toBeGreaterThan(40);
  expect(compile(...flags, ...files)).toEqual(clean);
});

test("the examples that serve MCP compile under strict TypeScript", () => {
  expect(compile(...flags, "--allowJs", "--checkJs", "examples/mcp/server.js")).toEqual(clean);
  expect(compile("-p", "examples/back-end")).toEqual(clean);
});
