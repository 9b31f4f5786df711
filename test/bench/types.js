// What the generated types add to a check by tsc, at 2,000 names that are each called once.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../../scripts/toolchain/paths.js";
import { callsight, median, tsc } from "./programs.js";
import { printRatios } from "./table.js";

const modules = 100;
const namesInModule = 20;
const rounds = 7;
const compilers = {
  "TypeScript 5": [process.execPath, join(root, "node_modules/typescript-5/bin/tsc")],
  "TypeScript 7": tsc,
};

/** A quarter of the results each are a number, a promise of an exported type, an unexported type and an object literal. */
function writeProject(folder) {
  const write = (name, lines) => writeFileSync(join(folder, name), lines.join("\n"));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: "es2022",
    module: "nodenext",
    skipLibCheck: true,
    types: [],
  };
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/callsight"), "junction");
  write("package.json", ['{ "name": "bench", "type": "module" }']);
  write("tsconfig.json", [JSON.stringify({ compilerOptions })]);
  write("registry.ts", ['import { createRegistry } from "callsight";', "export const registry = createRegistry();"]);
  const bodies = [
    "(id) => id * 2",
    'async (id): Promise<Item> => ({ id, label: "" })',
    "(id): Branch => ({ id, children: [] })",
    "(id) => ({ id, at: new Date() })",
  ];
  const imported = 'import { registry } from "./registry.js";';
  for (let module = 0; module < modules; module++) {
    const names = Array.from({ length: namesInModule }, (_, index) => `"module${module}.name${index}"`);
    write(`functions${module}.ts`, [
      'import { reflect, t } from "callsight";',
      imported,
      "export interface Item { id: number; label: string }",
      "interface Branch { id: number; children: Branch[] }",
      ...names.map((name, index) => `registry.register(${name}, reflect(${bodies[index % 4]}, [t.int]));`),
    ]);
    write(`calls${module}.ts`, [
      imported,
      ...names.map(
        (name, index) => `export const result${index} = registry.${index % 5 ? "call" : "tryCall"}(${name}, 1);`,
      ),
    ]);
  }
}

function millisecondsOf([program, ...args], cwd) {
  const start = performance.now();
  execFileSync(program, args, { cwd });
  return performance.now() - start;
}

export function run() {
  const folder = mkdtempSync(join(tmpdir(), "callsight-bench-"));
  try {
    writeProject(folder);
    console.log(`callsight types took ${Math.round(millisecondsOf([...callsight, "types"], folder))} ms\n`);
    const [file, aside] = ["callsight-env.d.ts", "aside.txt"].map((name) => join(folder, name));
    const rows = Object.entries(compilers).map(([name, command]) => {
      const pairs = Array.from({ length: rounds }, () => {
        const typed = millisecondsOf(command, folder);
        renameSync(file, aside);
        const untyped = millisecondsOf(command, folder);
        renameSync(aside, file);
        return { typed, untyped };
      });
      return [name, "ms", median(pairs.map(({ typed }) => typed)), median(pairs.map(({ untyped }) => untyped)), 1.25];
    });
    printRatios(["tsc at 2,000 names", "with types", "without"], rows);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
