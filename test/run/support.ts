import { existsSync, readFileSync } from "node:fs";
import { vi } from "vitest";
import { runTargetOf } from "../../server/features/running/run-target.js";
import type { RunOptions, RunResult } from "../../server/run/model.js";
import { run } from "../../server/run/run.js";
import type { Project } from "../features/cursor.js";
import { snapshotOf } from "../support/project.js";

export const prelude = 'import { createRegistry, reflect, t } from "callsight"; const registry = createRegistry();\n';

export function runName(
  project: Project,
  name: string,
  args: unknown[] = [],
  options?: RunOptions,
): Promise<RunResult> {
  const entry = snapshotOf(project)
    .names.allEntries()
    .find((candidate) => candidate.name.text === name);
  const target = runTargetOf(snapshotOf(project), entry);
  return run(project.workspace, { target, method: "call", name, args }, options);
}

/** A handler that starts a process of its own, writes both ids to `pids.json`, and then loops for ever. */
export const stubbornHandler = `async () => {
  const { spawn } = await import("node:child_process");
  const { renameSync, writeFileSync } = await import("node:fs");
  const child = spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]);
  writeFileSync("pids.tmp", JSON.stringify([process.pid, child.pid]));
  renameSync("pids.tmp", "pids.json");
  for (;;);
}`;

const patience = { timeout: 40_000, interval: 25 };

export async function startedProcesses(project: Project): Promise<number[]> {
  await vi.waitUntil(() => existsSync(project.path("pids.json")), patience);
  return JSON.parse(readFileSync(project.path("pids.json"), "utf8"));
}

/** Those that are still running after a generous wait. */
export async function survivors(pids: number[]): Promise<number[]> {
  await vi.waitUntil(() => !pids.some(isRunning), patience).catch(() => undefined);
  return pids.filter(isRunning);
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // In a container without an init process, a dead orphan stays listed as a zombie.
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
