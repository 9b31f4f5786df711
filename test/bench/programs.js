import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { root } from "../../scripts/toolchain/paths.js";

export const callsight = [process.execPath, join(root, "dist/server/cli/main.js")];

/** The native compiler itself, so that it does not pay for the Node script that `npx tsc` starts it with. */
export const tsc = [
  join(
    root,
    `node_modules/@typescript/typescript-${process.platform}-${process.arch}/lib/tsc${process.platform === "win32" ? ".exe" : ""}`,
  ),
];

/** The resident memory of a process and its children, in MB. */
export function memoryOf(pid) {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((row) => row.trim().split(/\s+/).map(Number));
  return rows.filter(([own, parent]) => own === pid || parent === pid).reduce((sum, row) => sum + row[2] / 1024, 0);
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}
