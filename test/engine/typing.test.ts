import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

it("infers static types, and compiles for a browser, with no types of Node's", () => {
  const flags = "--ignoreConfig --noEmit --strict --target es2022 --lib es2023,dom --module nodenext".split(" ");
  const compiler = path("../../node_modules/typescript/bin/tsc");
  const { stdout, stderr, status } = spawnSync(process.execPath, [compiler, ...flags, path("typing.ts")], {
    encoding: "utf8",
  });
  expect({ output: stdout + stderr, status }).toEqual({ output: "", status: 0 });
});
