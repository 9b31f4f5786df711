// Both packages, loaded and compiled as CommonJS and as ES modules, and the tools at work on callsight-runtime.
import { spawnSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { npm, run, tool } from "../../../scripts/toolchain/commands.js";
import { root } from "../../../scripts/toolchain/paths.js";
import { packRuntime } from "../../../scripts/toolchain/tarballs.js";
import { augmentingProgram, engineProgram, indirectProgram, inferredProgram, pluginProgram } from "../consumer.js";
import { packTarball } from "../tarball.js";

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "callsight-forms-")));
/** This holds both packages, and the other only the runtime. */
const [both, production] = ["both", "production"].map((name) => join(scratch, name));
const cli = join(both, "node_modules", "callsight", "dist", "server", "cli", "main.js");
const tarballs = {};

function write(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(folder, name), typeof text === "string" ? text : JSON.stringify(text));
  }
  return folder;
}

const projectIn = (parent, files) => write(mkdtempSync(join(parent, "project-")), files);
const node = (cwd, args, status) => run(process.execPath, args, { cwd, stdio: "pipe", status }).trim();

function tsc(compiler, cwd) {
  const script = join(root, "node_modules", compiler, "bin", "tsc");
  const { stdout, stderr, status } = spawnSync(process.execPath, [script, "-p", "."], { cwd, encoding: "utf8" });
  expect({ output: stdout + stderr, status }).toEqual({ output: "", status: 0 });
}

beforeAll(() => {
  tarballs.callsight = packTarball(scratch);
  tarballs["callsight-runtime"] = packRuntime(scratch);
  const install = ["install", "--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund"];
  const inProject = (folder) => ({ cwd: write(folder, { "package.json": { private: true } }), stdio: "pipe" });
  npm([...install, ...Object.values(tarballs)], inProject(both));
  npm([...install, tarballs["callsight-runtime"]], inProject(production));
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test.each(["callsight", "callsight-runtime"])("@arethetypeswrong/cli finds no problem in %s", (name) => {
  const args = [tarballs[name], "--no-definitely-typed", "--format", "ascii"];
  expect(tool("@arethetypeswrong/cli", "attw", args, { stdio: "pipe" })).toContain("No problems found");
});

describe.each([
  ["typescript-5", "commonjs", "node10", "commonjs", "callsight"],
  ["typescript-5", "node16", "node16", "commonjs", "callsight"],
  ["typescript-5", "node16", "node16", "module", "callsight-runtime"],
  ["typescript", "node16", "node16", "commonjs", "callsight-runtime"],
  ["typescript", "nodenext", "nodenext", "module", "callsight"],
  ["typescript", "esnext", "bundler", "module", "callsight"],
])("%s with module %s and %s resolution, in a %s package", (compiler, module, moduleResolution, type, name) => {
  test(`compiles ${name} with declarations, and the output runs`, () => {
    const programs = { engine: engineProgram, inferred: inferredProgram, indirect: indirectProgram };
    const sources = Object.entries({ ...programs, augmenting: augmentingProgram }).map(([file, text]) => [
      `${file}.ts`,
      text.replaceAll('"callsight', `"${name}`),
    ]);
    const compilerOptions = {
      ...{ module, moduleResolution, target: "es2022", lib: ["es2022"], types: [] },
      ...{ strict: true, declaration: true, skipDefaultLibCheck: true, outDir: "out" },
    };
    const project = projectIn(name === "callsight" ? both : production, {
      ...Object.fromEntries(sources),
      "package.json": { type },
      "tsconfig.json": { compilerOptions },
    });
    tsc(compiler, project);
    const emitted = (file) => readFileSync(join(project, "out", `${file}.d.ts`), "utf8");
    expect(emitted("inferred")).toMatch(/const port: \S*Type<number, "required">;/);
    expect(emitted("inferred") + emitted("indirect")).not.toMatch(/.*\/dist\/.*/);
    node(project, ["out/indirect.js"]);
  });
});

describe("a program that both imports and requires", () => {
  const files = {
    "required.cjs": `module.exports = { ...require("callsight"), ...require("callsight/text") };`,
    "main.mjs": `import { CallsightError, t } from "callsight";
import required from "./required.cjs";
try { required.parse("x", t.int); } catch (error) { console.log(t === required.t, error instanceof CallsightError); }`,
  };

  test("has one engine under Node", () => {
    expect(node(projectIn(both, files), ["main.mjs"])).toBe("true true");
  });

  test("has one engine under Node where it holds both packages", () => {
    const mixed = { ...files, "main.mjs": files["main.mjs"].replace('"callsight"', '"callsight-runtime"') };
    expect(node(projectIn(both, mixed), ["main.mjs"])).toBe("true true");
  });

  test.each(["browser", "node"])("has one engine in a bundle for %s", (platform) => {
    const project = projectIn(both, files);
    buildSync({ absWorkingDir: project, entryPoints: ["main.mjs"], outfile: "out.cjs", bundle: true, platform });
    expect(node(project, ["out.cjs"])).toBe("true true");
  });
});

test("the engine loads where ES modules cannot be required, as under Jest", () => {
  const program = `for (const path of ["/inspect", "/text", "/json-schema", "/argv"]) require("callsight" + path);
const { convert, t } = require("callsight");
console.log(convert("0x1f", t.uint8));`;
  expect(node(both, ["--no-experimental-require-module", "--eval", program])).toBe("31");
});

test("a CommonJS config has the types of callsight/plugin", () => {
  const compilerOptions = {
    module: "node16",
    target: "es2022",
    strict: true,
    skipDefaultLibCheck: true,
    types: [],
    outDir: "out",
  };
  const project = projectIn(both, { "config.cts": pluginProgram, "tsconfig.json": { compilerOptions } });
  tsc("typescript-5", project);
});

describe("callsight-runtime", () => {
  const main = `import { type Context, createRegistry, reflect, type uint8 } from "callsight-runtime";

export const registry = createRegistry();
registry.register("double", reflect((_context: Context, count: uint8): number => count * 2));
console.log(registry.call("double", "21"));
export const mistake = () => registry.call("double", 300);
`;
  const project = (files) =>
    projectIn(production, {
      "main.ts": main,
      "package.json": { type: "module" },
      "tsconfig.json": { compilerOptions: { strict: true, module: "nodenext", noEmit: true } },
      ...files,
    });

  test("installs alone, in less than 1 MB", () => {
    const modules = join(production, "node_modules");
    expect(readdirSync(modules).filter((name) => !name.startsWith("."))).toEqual(["callsight-runtime"]);
    const sizes = readdirSync(modules, { recursive: true }).map((path) => statSync(join(modules, path)).size);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(1_000_000);
  });

  test("satisfies publint", async () => {
    const tarball = new Uint8Array(readFileSync(tarballs["callsight-runtime"])).buffer;
    const { messages, pkg } = await publint({ pack: { tarball } });
    expect(messages.map((message) => formatMessage(message, pkg, { color: false }))).toEqual([]);
  });

  test("has services, the mode json and the command line", () => {
    const program = `import { createRegistry, t } from "callsight-runtime";
import { callArgv } from "callsight-runtime/argv";
const serve = (mode) => createRegistry({ mode }).registerAll("m", { half: (n) => n / 2 }, { methods: { half: { params: [t.int] } } });
console.log(callArgv(serve(), ["m.half", "--n", "8"]), serve("json").tryCallJson("m.half", { n: "8" }).error.issues[0].path[0]);`;
    expect(node(project({ "serve.mjs": program }), ["serve.mjs"])).toBe("4 n");
  });

  test("is checked", () => {
    const { diagnostics } = JSON.parse(node(project(), [cli, "check", "--format", "json"], 1));
    expect(diagnostics).toMatchObject([{ file: "main.ts", line: 6, code: "argument-type" }]);
  });

  test("runs an entry", () => {
    expect(node(project(), [cli, "run", "double", "4"]).split(/\r?\n/)).toContain("8");
  });

  test("gets typed results", () => {
    const folder = project({
      "use.ts": `import { registry } from "./main.js";\nregistry.call("double", 1).toFixed();\n`,
    });
    node(folder, [cli, "types"]);
    tsc("typescript", folder);
  });

  test("is built by the plugin from a CommonJS config, and then runs without callsight", () => {
    write(both, {
      "build.cjs": `const plugins = [require("callsight/plugin").esbuild()];
require("esbuild").build({ entryPoints: ["main.ts"], outfile: "out.js", bundle: true, packages: "external", format: "esm", plugins });`,
    });
    const folder = project();
    node(folder, [join(both, "build.cjs")]);
    expect(node(folder, ["out.js"])).toBe("42");
  });
});
