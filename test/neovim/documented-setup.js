import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { cliPath } from "../cli/command-line.js";
import { projectForTest } from "../features/cursor.js";
import { badCall, registryText } from "../protocol/sample.js";

const page = readFileSync(new URL("../../docs/other-editors.md", import.meta.url), "utf8");
const [, snippet] = /```lua\n(.*?)```/s.exec(page);

test("Neovim, set up as the docs say, gets diagnostics and completion", () => {
  const { root, path } = projectForTest({
    "package.json": "{}",
    "src/registry.ts": registryText,
    "src/main.ts": badCall,
    "init.lua": snippet,
  });
  // What npm does for a package's command when it installs it.
  mkdirSync(path("node_modules/.bin"));
  symlinkSync(cliPath, path("node_modules/.bin/callsight"));
  chmodSync(cliPath, 0o755);

  const output = execFileSync(
    "nvim",
    ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "src/main.ts", "-c", "lua dofile(vim.env.SESSION)"],
    {
      cwd: root,
      encoding: "utf8",
      timeout: 150_000,
      env: {
        ...process.env,
        SESSION: fileURLToPath(new URL("session.lua", import.meta.url)),
        XDG_CACHE_HOME: path(".cache"),
        XDG_STATE_HOME: path(".state"),
      },
    },
  );
  expect(JSON.parse(output)).toEqual({
    opened: [{ line: 1, column: 29, code: "argument-type", source: "callsight" }],
    completed: 'registry.call("math.add", 1, 2);',
  });
});
