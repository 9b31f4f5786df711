import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { argumentsOfRun } from "../../server/features/running/run-inputs.js";
import { runTargetOf } from "../../server/features/running/run-target.js";
import { runnableCalls } from "../../server/features/running/runnable-calls.js";
import { filesLoadedBy } from "../../server/run/loaded-files.js";
import { run } from "../../server/run/run.js";
import { projectForTest, typeInto } from "../features/cursor.js";
import { snapshotOf } from "../support/project.js";
import { prelude, runName } from "./support.js";

/** Runs the call at the cursor in `main.ts`. Nothing where none is offered. */
async function runMarked(marked: string, files: Record<string, string> = {}) {
  const project = projectForTest({ ...files, "main.ts": "" });
  const at = typeInto(project, "main.ts", marked);
  const snapshot = snapshotOf(project);
  const [call] = runnableCalls(snapshot, at);
  if (!call) return undefined;
  const target = runTargetOf(snapshot, call.entry, call.route.leading);
  const loaded = filesLoadedBy(snapshot, target).map((file) => snapshot.files.relative(file));
  return { loaded, ...(await run(project.workspace, { ...call, target, args: argumentsOfRun(snapshot, call, []) })) };
}

test("a failed tryCall is a failure", async () => {
  const result = await runMarked(`${prelude}registry.register("f", async () => { throw new Error("no"); });
    export const later = () => registry.tryCall("‸f");`);
  expect(result).toMatchObject({ ok: false, error: "no", stack: expect.stringContaining("main.ts:2") });
});

test("waits for a name while the program has work pending", async () => {
  const project = projectForTest({
    "main.ts": `${prelude}setInterval(() => {}, 1000);
      async function main() { await new Promise((done) => setTimeout(done, 50)); registry.register("f", () => 1); }
      export function never() { registry.register("g", () => 1); }
      main();`,
  });
  expect(await runName(project, "f")).toMatchObject({ ok: true, value: "1" });
  const error = expect.stringMatching(/time limit.*not registered g/);
  expect(await runName(project, "g", [], { timeoutSeconds: 3 })).toMatchObject({ ok: false, error });
});

const reader = `${prelude}const seen = [process.env.ONE, process.env.TWO];
  registry.register("f", () => seen.join()); export { registry };`;

test("loads the caller's side-effect imports, and nothing else of it", async () => {
  const result = await runMarked(
    `import "settings/config"; import "./two.js"; import { registry } from "./registry.js";
    console.log("caller"); registry.call("‸f");`,
    {
      "node_modules/settings/package.json": '{ "name": "settings" }',
      "node_modules/settings/config.js": 'process.env.ONE = "1";',
      "two.ts": 'process.env.TWO = "2";',
      "registry.ts": reader,
    },
  );
  expect(result).toMatchObject({ value: "1,2", output: "" });
  expect(result.loaded).toEqual(expect.arrayContaining(["registry.ts", "two.ts"]));
  expect(result.loaded).not.toContain("main.ts");
});

test("loads the env file and the set-up module of callsight.json", async () => {
  const project = projectForTest({
    "callsight.json": '{ "version": 1, "run": { "envFile": ".env", "setup": "setup.ts" } }',
    "setup.ts": 'process.env.TWO = process.env.ONE + "!";',
    "main.ts": reader,
  });
  expect(await runName(project, "f")).toMatchObject({ ok: false, error: expect.stringContaining("run.envFile") });
  writeFileSync(project.path(".env"), "ONE=1\n");
  expect(await runName(project, "f")).toMatchObject({ value: "1,1!" });
});

test("streams output while the call is still running", async () => {
  const project = projectForTest({
    "main.ts": `${prelude}registry.register("f", () => { console.log("a"); console.error("b"); for (;;); });`,
  });
  const cancellation = new AbortController();
  const heard = { stdout: "", stderr: "" };
  const result = await runName(project, "f", [], {
    signal: cancellation.signal,
    onOutput(text, stream) {
      heard[stream] += text;
      if (heard.stderr) cancellation.abort();
    },
  });
  expect(heard).toEqual({ stdout: "a\n", stderr: "b\n" });
  expect(result).toMatchObject({ error: "The run was cancelled.", output: "a\nb\n" });
});

test("reports a port in use beside the result", async () => {
  const result = await runMarked(`${prelude}import { createServer } from "node:net";
    const first = createServer();
    await new Promise((done) => first.listen(0, "localhost", done));
    createServer().listen(first.address().port, "localhost");
    registry.register("‸f", () => 1);`);
  expect(result).toMatchObject({ ok: true, backgroundErrors: [{ error: expect.stringContaining("EADDRINUSE") }] });
});

test("gives the whole result as a document, and as JSON where asked", async () => {
  const project = projectForTest({
    "main.ts": `${prelude}registry.register("many", () => Array.from({ length: 2000 }, (_, id) => ({ id })));
      registry.register("odd", () => new Map([["a", new Set([1n])]]));
      registry.register("cycle", () => { const set = new Set(); return set.add(set); });`,
  });
  const text = JSON.stringify(
    Array.from({ length: 2000 }, (_, id) => ({ id })),
    undefined,
    2,
  );
  expect(await runName(project, "many")).toMatchObject({ document: { language: "json", text } });
  expect(await runName(project, "odd", [], { json: true })).toMatchObject({
    value: JSON.stringify({ a: ["1"] }, undefined, 2),
    document: { language: "javascript", text: expect.stringContaining("1n\n") },
  });
  expect(await runName(project, "cycle", [], { json: true })).toMatchObject({
    error: expect.stringMatching(/circular/),
  });
});

const calculator = `${prelude}import { createTree } from "callsight";
  registry.register("add", reflect((a, b) => String(a + b), [t.int, t.int]));
  class Counter { count = 40; plus(n: number) { return this.count + n; } }
  const tree = createTree();
  tree.define("Counter", { class: Counter }).method("Counter:plus", Counter.prototype.plus, { instance: true });
  const counter = new Counter();\n`;

test.each([
  ['export function f() { return registry.callAs(t.int, "a‸dd", 1, "2"); }', "3"],
  ['console.log(tree.callOn(counter, "Counter:pl‸us", 2));', "42"],
  ['const sum = await registry.callAs(t.int, "a‸dd", 1, 2);', "3"],
  ['registry.callJson("a‸dd", "[1, 2]");', "3"],
  ['registry.tryCallJson("a‸dd", [1, 2]);', "{ ok: true, value: '3' }"],
  ['export function f(counter: Counter) { tree.callOn(counter, "Counter:pl‸us", 2); }', undefined],
])("runs %s", async (marked, value) => {
  const result = await runMarked(calculator + marked);
  expect(result).toEqual(value && expect.objectContaining({ ok: true, value }));
});
