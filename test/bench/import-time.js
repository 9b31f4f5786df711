import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { npm, run as runProgram } from "../../scripts/toolchain/commands.js";
import { root } from "../../scripts/toolchain/paths.js";
import { packRuntime } from "../../scripts/toolchain/tarballs.js";
import { printRatios } from "./table.js";

const ROUNDS = 20;
const TARGET = 0.3;
const ours = ["callsight", "callsight-runtime"];
const loads = { "import.mjs": "await import", "require.cjs": "require" };

/** Prints how long a new process takes to load each package, beside zod. */
export function run() {
  const project = mkdtempSync(join(tmpdir(), "callsight-import-"));
  try {
    install(project);
    const rows = Object.entries(loads).flatMap(([file, load]) => {
      const program = `const start = performance.now();\n${load}(process.argv[2]);\nconsole.log(performance.now() - start);`;
      writeFileSync(join(project, file), program);
      const best = bestTimes(project, file);
      return ours.map((name) => [`${load}("${name}")`, "ms", best.get(name), best.get("zod"), TARGET]);
    });
    printRatios(["Loading", "Callsight", "zod"], rows);
  } finally {
    rmSync(project, { recursive: true, force: true });
  }
}

function install(project) {
  writeFileSync(join(project, "package.json"), '{ "private": true }');
  npm(["install", "--offline", "--no-audit", "--no-fund", packRuntime(project)], { cwd: project, stdio: "pipe" });
  symlinkSync(root, join(project, "node_modules", "callsight"), "junction");
  symlinkSync(join(root, "node_modules", "zod"), join(project, "node_modules", "zod"), "junction");
}

/** The packages take turns and each keeps its best, so that a busy moment of the machine counts against none. */
function bestTimes(project, file) {
  const best = new Map([...ours, "zod"].map((name) => [name, Infinity]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, time] of best) {
      const printed = runProgram(process.execPath, [file, name], { cwd: project, stdio: "pipe" });
      best.set(name, Math.min(time, Number.parseFloat(printed)));
    }
  }
  return best;
}
