import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { npm } from "../../../scripts/toolchain/commands.js";
import { root } from "../../../scripts/toolchain/paths.js";
import { engineProgram, pluginProgram, registerProgram } from "../consumer.js";
import { packTarball } from "../tarball.js";

const project = realpathSync(mkdtempSync(join(tmpdir(), "callsight-consumer-")));
const programs = { engine: engineProgram, register: registerProgram, plugin: pluginProgram };
let tarball;

beforeAll(() => {
  tarball = packTarball(project);
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  for (const [name, text] of Object.entries(programs)) writeFileSync(join(project, `${name}.ts`), text);
  const flags = ["--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund"];
  npm(["install", ...flags, tarball], { cwd: project, stdio: "pipe" });
});
afterAll(() => rmSync(project, { recursive: true, force: true }));

test("publint has nothing to say of the tarball, not even a suggestion", async () => {
  const { messages, pkg } = await publint({ pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer } });
  expect(messages.map((message) => formatMessage(message, pkg, { color: false }))).toEqual([]);
});

test("the programs import every subpath that has declarations", () => {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const specifiers = Object.keys(exports).flatMap((path) => (exports[path].types ? `callsight${path.slice(1)}` : []));
  const text = Object.values(programs).join("");
  expect(specifiers.filter((specifier) => !text.includes(`"${specifier}"`))).toEqual([]);
});

describe.each([
  [5, "nodenext", "typescript-5", "nodenext"],
  [5, "bundler", "typescript-5", "esnext"],
  [7, "nodenext", "typescript", "nodenext"],
  [7, "bundler", "typescript", "esnext"],
])("a strict consumer on TypeScript %i with %s resolution", (major, moduleResolution, compiler, module) => {
  function tsc(...args) {
    const script = join(root, "node_modules", compiler, "bin", "tsc");
    const { stdout, stderr, status } = spawnSync(process.execPath, [script, ...args], {
      cwd: project,
      encoding: "utf8",
    });
    return { output: stdout + stderr, status };
  }

  function compile(files, lib) {
    const compilerOptions = {
      ...{ module, moduleResolution, target: "es2022", lib, types: [], skipLibCheck: false },
      ...{ strict: true, exactOptionalPropertyTypes: true, noUncheckedIndexedAccess: true },
      ...{ verbatimModuleSyntax: true, noUncheckedSideEffectImports: true, noEmit: true },
    };
    writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
    return tsc("--project", ".");
  }

  test("is of that version", () => {
    expect(tsc("--version").output).toContain(`Version ${major}.`);
  });

  test("compiles the engine and callsight/register, without Node's types or the DOM's", () => {
    expect(compile(["engine.ts", "register.ts"], ["es2022"])).toEqual({ output: "", status: 0 });
  });

  test("compiles callsight/plugin, with no bundler installed but esbuild", () => {
    // esbuild's own declarations need those of WebAssembly and URL.
    expect(compile(["plugin.ts"], ["es2022", "dom"])).toEqual({ output: "", status: 0 });
  });
});
