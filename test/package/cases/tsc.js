import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { installedWith, printing } from "../projects.js";

const tsc = ["../node_modules/callsight/dist/server/cli/main.js", "tsc"];
const common = {
  strict: true,
  target: "es2022",
  module: "nodenext",
  rootDir: "src",
  outDir: "out",
  types: [],
  skipLibCheck: true,
};
const sources = {
  "src/job.ts": "export interface Job { size: number }\n",
  "src/main.ts": `import { reflect } from "callsight";
import type { Job } from "./job.js";
export const run = reflect((job: Job) => job.size); const { stack } = new Error();
console.log(JSON.stringify(run({ size: "2" })), stack?.match(/main\\.ts:\\d+:\\d+/)?.[0]);
`,
};

describe.each([
  ["5", { module: "commonjs" }],
  ["7", {}],
])("callsight tsc with TypeScript %s", (version, commonJs) => {
  const project = installedWith(`typescript@${version}`);

  test("honours the tsconfig, keeps declarations and sources, and follows a changed type", () => {
    const compilerOptions = { ...common, declaration: true, sourceMap: true, inlineSources: true, incremental: true };
    const { folder, node } = project({
      ...sources,
      "package.json": { type: "module" },
      "tsconfig.json": { compilerOptions },
    });
    const read = (name) => readFileSync(join(folder, name), "utf8");
    expect(node([...tsc, "--version"]).stdout).toContain(`Version ${version}.`);
    expect(node(tsc)).toEqual(printing(""));
    expect(node(["--enable-source-maps", "out/main.js"])).toEqual(printing("2 main.ts:3:71"));
    expect(read("src/main.ts")).toBe(sources["src/main.ts"]);
    expect(JSON.parse(read("out/main.js.map")).sourcesContent).toEqual([sources["src/main.ts"]]);
    expect(read("out/main.d.ts")).toMatch(/^export declare const run: import\("callsight"\)/);

    writeFileSync(join(folder, "src/job.ts"), "export interface Job { size: string }\n");
    expect(node(tsc)).toEqual(printing(""));
    expect(node(["--enable-source-maps", "out/main.js"])).toEqual(printing('"2" main.ts:3:71'));
  });

  test("writes CommonJS, and takes tsc's flags", () => {
    const { node } = project({ ...sources, "other.json": { compilerOptions: { ...common, ...commonJs } } });
    expect(node([...tsc, "-p", "other.json", "--outDir", "lib", "--inlineSourceMap"])).toEqual(printing(""));
    expect(node(["--enable-source-maps", "lib/main.js"])).toEqual(printing("2 main.ts:3:71"));
  });

  test("builds referenced projects", () => {
    const { node } = project({
      ...sources,
      "package.json": { type: "module" },
      "tsconfig.json": { files: [], references: [{ path: "src" }] },
      "src/tsconfig.json": { compilerOptions: { ...common, composite: true, rootDir: ".", outDir: "../out" } },
    });
    expect(node([...tsc, "--build", "--force"])).toEqual(printing(""));
    expect(node(["out/main.js"])).toEqual(printing("2 undefined"));
  });

  test("fails on tsc's errors, and on a type without a run-time form", () => {
    const { folder, node } = project({
      "package.json": { type: "module" },
      "tsconfig.json": { compilerOptions: common },
      "src/main.ts": `import { reflect } from "callsight";\nreflect((key: symbol) => key);\nexport const n: number = "";`,
    });
    expect(node([...tsc, "--noEmit"])).toMatchObject({ status: 1, stdout: expect.stringContaining("TS2322") });
    expect(existsSync(join(folder, "out"))).toBe(false);
    expect(node(tsc)).toMatchObject({ status: 1, stderr: expect.stringContaining("main.ts:2:1: unreflectable-type") });
  });

  test("never overwrites a script that is its own output", () => {
    const main = `import { reflect } from "callsight";\nreflect(/** @param {number} n */ (n) => n);\n`;
    const { folder, node } = project({
      "package.json": { type: "module" },
      "tsconfig.json": { compilerOptions: { module: "nodenext", allowJs: true, types: [] } },
      "main.js": main,
    });
    expect(node([...tsc, "--build"]).status).toBe(1);
    expect(readFileSync(join(folder, "main.js"), "utf8")).toBe(main);
  });
});
