import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** The built command, as a user gets it. */
export const cliPath: string = fileURLToPath(new URL("../../dist/server/cli/main.js", import.meta.url));

export function callsight(cwd: string, ...args: string[]): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, [cliPath, ...args], { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
}
