import { spawnSync } from "node:child_process";
import { onTestFinished } from "vitest";
import { createProject } from "../support/project.js";

export function project(files: Record<string, string>) {
  const made = createProject({ "package.json": '{ "type": "module" }', ...files });
  onTestFinished(made.dispose);
  return made;
}

export function node(cwd: string, ...args: string[]) {
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  return { stdout: stdout.trim(), stderr, status };
}
