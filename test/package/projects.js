import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { npm } from "../../scripts/toolchain/commands.js";
import { packTarball } from "./tarball.js";

/** A folder in which the packed package and some tools are installed for the enclosing suite. */
function folderWith(installArguments) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "callsight-project-")));
  beforeAll(() => {
    writeFiles(folder, { "package.json": { private: true } });
    const args = ["install", "--prefer-offline", "--no-audit", "--no-fund", packTarball(folder), ...installArguments];
    npm(args, { cwd: folder, stdio: "pipe" });
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
}

function runNode(cwd, args, { program = process.execPath, env = {} } = {}) {
  return spawnSync(program, args, { cwd, encoding: "utf8", env: { ...process.env, ...env }, timeout: 200_000 });
}

/** For a project in each test. The function that it returns writes one, and gives its folder and a way to run Node there. */
export function installedWith(...tools) {
  const installed = folderWith(tools);
  return (files) => {
    const folder = mkdtempSync(join(installed, "project-"));
    writeFiles(folder, { "package.json": {}, ...files });
    const node = (args, options) => {
      const { status, stdout, stderr } = runNode(folder, args, options);
      return { status, stdout: stdout.trim(), stderr };
    };
    return { folder, node };
  };
}

/** The result of a program that prints this, and no warning. */
export const printing = (stdout) => ({ status: 0, stdout, stderr: "" });

/** For one project that the tests of a file share. */
export function toolProject(tools) {
  const folder = folderWith(["--ignore-scripts", ...tools]);
  return {
    write: (files) => writeFiles(folder, files),
    node(...args) {
      const { status, stdout, stderr } = runNode(folder, args, { env: { NO_COLOR: "1" } });
      return { output: (stdout + stderr).trim(), status };
    },
  };
}
