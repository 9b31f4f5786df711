import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { npm } from "../../scripts/toolchain/commands.js";
import { packTarball } from "./tarball.js";

/**
 * Installs the package and some tools once for the enclosing suite. The function that it returns writes a project
 * that sees them, and gives its folder and a way to run Node there.
 */
export function installedWith(...tools) {
  let scratch;
  beforeAll(() => {
    scratch = realpathSync(mkdtempSync(join(tmpdir(), "callsight-node-")));
    writeFileSync(join(scratch, "package.json"), '{ "private": true }');
    const args = ["install", "--prefer-offline", "--no-audit", "--no-fund", packTarball(scratch), ...tools];
    npm(args, { cwd: scratch, stdio: "pipe" });
  });
  afterAll(() => rmSync(scratch, { recursive: true, force: true }));

  return (files) => {
    const folder = mkdtempSync(join(scratch, "project-"));
    for (const [name, content] of Object.entries({ "package.json": {}, ...files })) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
    }
    const node = (args, { program = process.execPath, env = {} } = {}) => {
      const options = { cwd: folder, encoding: "utf8", env: { ...process.env, ...env }, timeout: 120_000 };
      const { status, stdout, stderr } = spawnSync(program, args, options);
      return { status, stdout: stdout.trim(), stderr };
    };
    return { folder, node };
  };
}

/** The result of a program that prints this, and no warning. */
export const printing = (stdout) => ({ status: 0, stdout, stderr: "" });
