import { rmSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { runTargetOf } from "../../server/features/running/run-target.js";
import { run } from "../../server/run/run.js";
import { projectForTest } from "../features/cursor.js";
import { snapshotOf } from "../support/project.js";
import { prelude, runName } from "./support.js";

test("converts through a registry that nothing exports, and keeps the console output in order", async () => {
  const project = projectForTest({
    "main.ts": `${prelude}registry.register("add", reflect(async (a, b) => {
      console.log("one"); console.error("two"); console.log("three");
      return a + b;
    }, [t.int, t.int]));`,
  });
  expect(await runName(project, "add", [1, "2"])).toEqual({
    ok: true,
    value: "3",
    document: { language: "json", text: "3" },
    output: "one\ntwo\nthree\n",
    milliseconds: expect.any(Number),
  });
});

test("passes constants that JSON has no form for", async () => {
  const project = projectForTest({ "main.ts": `${prelude}registry.register("echo", (...all: unknown[]) => all);` });
  expect(await runName(project, "echo", [1n, undefined, -0, { a: Number.NaN }])).toMatchObject({
    value: "[ 1n, undefined, -0, { a: NaN } ]",
  });
});

test("uses unsaved text, also of a file that is not on disk", async () => {
  const project = projectForTest({ "main.ts": `${prelude}registry.register("f", () => "saved");` });
  project.workspace.setBuffer(project.path("fresh.ts"), "export const answer: number = 42;");
  project.workspace.setBuffer(
    project.path("main.ts"),
    `import { answer } from "./fresh.js";\n${prelude}registry.register("f", () => answer);`,
  );
  expect(await runName(project, "f")).toMatchObject({ ok: true, value: "42" });
});

test("follows path aliases and the tsconfig's decorators, and waits for top-level await", async () => {
  const project = projectForTest({
    "tsconfig.json": JSON.stringify({
      compilerOptions: { baseUrl: "src", paths: { "@core/*": ["core/*"] }, experimentalDecorators: true },
    }),
    "src/core/registry.ts": `${prelude}export { registry };`,
    "src/lib/slow.ts": `export let key: unknown;
      class A { @((_: unknown, name: unknown) => { key = name; }) method() {} }
      await new Promise((done) => setTimeout(done, 1));`,
    "src/main.ts": `import { registry } from "@core/registry"; import { key } from "lib/slow";
      registry.register("f", () => key);`,
  });
  expect(await runName(project, "f")).toMatchObject({ ok: true, value: "method" });
});

test("runs CommonJS", async () => {
  const project = projectForTest({
    "package.json": "{}",
    "registry.js": `const { createRegistry } = require("callsight"); exports.registry = createRegistry();`,
    "lib/main.js": `#!/usr/bin/env node
      const path = require("path"); const { registry } = require("../registry");
      try { require("not-installed"); } catch {}
      if (require.main === module) throw new Error("started as a program");
      registry.register("f", () => [__dirname, __filename, require.resolve("../registry")].map((p) => path.basename(p)));`,
  });
  expect(await runName(project, "f")).toMatchObject({ value: "[ 'lib', 'main.js', 'registry.js' ]", output: "" });
});

test("each module keeps its own import.meta", async () => {
  const project = projectForTest({
    "data/value.txt": "from disk",
    "data/read.ts": `import { readFileSync } from "node:fs"; import { createRequire } from "node:module";
      const require = createRequire(import.meta.url); const __dirname = "mine";
      export const read = () => [readFileSync(new URL("value.txt", import.meta.url), "utf8"), __dirname, typeof require];`,
    "main.ts": `${prelude}import { read } from "./data/read.js";
      registry.register("f", () => [...read(), import.meta.url.split("/").pop()]);`,
  });
  expect(await runName(project, "f")).toMatchObject({ value: "[ 'from disk', 'mine', 'function', 'main.ts' ]" });
});

test("installed packages of both module kinds load from where they are", async () => {
  const project = projectForTest({
    "node_modules/old/package.json": '{ "name": "old" }',
    "node_modules/old/index.js": 'for (const part of ["one"]) exports[part] = require("./" + part);',
    "node_modules/old/one.js": "module.exports = 1;",
    "node_modules/new/package.json": '{ "name": "new", "type": "module", "exports": { "import": "./a.js" } }',
    "node_modules/new/a.js": "export default await Promise.resolve(2);",
    "main.ts": `${prelude}import { one } from "old"; import two from "new"; registry.register("f", () => one + two);`,
  });
  expect(await runName(project, "f")).toMatchObject({ ok: true, value: "3" });
});

test("of the registries that one expression makes, calls the one that has the name", async () => {
  const project = projectForTest({
    "main.ts": `import { createRegistry } from "callsight";
      function make() { return createRegistry(); }
      make(); make().register("f", () => 1); make();`,
  });
  expect(await runName(project, "f")).toMatchObject({ ok: true, value: "1" });
});

test.each([
  ["throws", 'const made = registry.call("typo");', "typo"],
  ["leaves a promise rejected", 'Promise.reject(new Error("stray"));', "stray"],
  ["never finishes", "await new Promise(() => {});", "never settles"],
])("a module that %s after registering does not prevent the run", async (_, fault, said) => {
  const project = projectForTest({ "main.ts": `${prelude}registry.register("f", () => 1);\n${fault}` });
  expect(await runName(project, "f")).toMatchObject({ ok: true, value: "1", output: expect.stringContaining(said) });
});

test.each([
  ['JSON.parse("{"); registry.register("f", () => 1);', /^Loading main\.ts failed: /],
  ['export function later() { registry.register("f", () => 1); }', /did not register f/],
  ['import "./gone.js"; registry.register("f", () => 1);', /^main\.ts:2: Cannot resolve "\.\/gone\.js"/],
  ['registry.register("f", () => 1);\nconst = ;', /^main\.ts:3: /],
])("says why the name is not there after %j", async (code, error) => {
  const project = projectForTest({ "main.ts": prelude + code });
  expect(await runName(project, "f")).toMatchObject({ ok: false, error: expect.stringMatching(error) });
});

test("says so if the project cannot resolve callsight", async () => {
  const project = projectForTest({ "main.ts": `${prelude}registry.register("f", () => 1);` });
  rmSync(resolve(project.root, "node_modules"), { recursive: true });
  const target = runTargetOf(snapshotOf(project), snapshotOf(project).names.allEntries()[0]);
  expect(await run(project.workspace, { target, method: "call", name: "f", args: [] })).toMatchObject({
    ok: false,
    error: expect.stringContaining('Install the package "callsight"'),
  });
});

test("calls through the middleware that a registration is chained to", async () => {
  const project = projectForTest({
    "main.ts": `import { createRegistry, reflect, t } from "callsight";
      createRegistry().use(async ({ name }, next) => [name, await next()]).register("id", reflect((n) => n, [t.int]));`,
  });
  expect(await runName(project, "id", ["2"])).toMatchObject({ ok: true, value: "[ 'id', 2 ]" });
});
