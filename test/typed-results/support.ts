import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { callsight } from "../cli/command-line.js";
import { type Project, projectForTest } from "../features/cursor.js";

const compilerOptions = {
  strict: true,
  noEmit: true,
  target: "es2022",
  lib: ["es2022", "dom"],
  module: "nodenext",
  types: [],
  skipDefaultLibCheck: true,
};

/** `is<A>()(value)` compiles only where the value has exactly that type. */
const assertions = `type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<A>(): <B>(value: B, ...wrong: Same<A, B> extends true ? [] : [never]) => void;
`;

export function consumer(files: Record<string, string>): Project {
  return projectForTest({
    "package.json": '{ "name": "shop", "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    "src/assertions.d.ts": assertions,
    ...files,
  });
}

export function generate({ root, path }: Project, folder = "src"): string {
  const { status, stderr } = callsight(root, "types");
  expect([status, stderr]).toEqual([0, ""]);
  return readFileSync(path(`${folder}/callsight-env.d.ts`), "utf8");
}

/** The generated files are checked too, since `skipLibCheck` is off. */
export function expectToCompile({ root }: Project): void {
  for (const name of ["typescript-5", "typescript"]) {
    const tsc = fileURLToPath(new URL(`../../node_modules/${name}/bin/tsc`, import.meta.url));
    const { stdout, status } = spawnSync(process.execPath, [tsc, "-p", root], { encoding: "utf8" });
    expect({ name, stdout, status }).toEqual({ name, stdout: "", status: 0 });
  }
}
