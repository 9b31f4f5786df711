import { resolve } from "node:path";
import { expect, test } from "vitest";
import { type RunOptions, type RunResult, type RunValue, runLimits } from "../../server/run/model.js";
import { projectForTest } from "../features/cursor.js";
import { prelude, runName, startedProcesses, stubbornHandler, survivors } from "./support.js";

const projectWith = (handler: string) => projectForTest({ "main.ts": `${prelude}registry.register("f", ${handler});` });

function runHandler(handler: string, options?: RunOptions): Promise<RunResult> {
  return runName(projectWith(handler), "f", [], options);
}

test("an error's stack points into the source, and leaves out the runner", async () => {
  const project = projectForTest({
    "lib/fail.ts": "interface Erased {\n  a: 1;\n}\nexport function fail(): never {\n  throw new RangeError('no');\n}",
    "main.ts": `${prelude}import { fail } from "./lib/fail.js";\nregistry.register("f", () => fail());`,
  });
  const result = await runName(project, "f");
  expect(result).toMatchObject({ ok: false, error: "no" });
  const stack = (!result.ok && result.stack) || "";
  expect(stack).toMatch(/^RangeError: no\n/);
  expect(stack).toContain(`${resolve(project.path("lib/fail.ts"))}:5:9`);
  expect(stack).toContain(`${resolve(project.path("main.ts"))}:3:30`);
  expect(stack).not.toMatch(/callsight-run-|node:internal/);
});

test("no stack has frames of the run: not in output, in a result or from loading", async () => {
  const project = projectForTest({
    "main.ts": `${prelude}registry.register("f", () => { console.log(new Error("printed")); return [new Error("given")]; });
      throw new Error("loading");`,
  });
  const result = (await runName(project, "f")) as RunResult & RunValue;
  for (const text of [result.output, result.value, result.backgroundErrors[0].stack]) {
    const frames = text.match(/^\s+at .*/gm);
    expect(frames).toEqual([expect.stringContaining("main.ts:")]);
  }
});

test("shows the errors inside an AggregateError", async () => {
  const result = await runHandler('() => { throw new AggregateError([new RangeError("one"), "two"]); }');
  expect(result).toMatchObject({
    error: "AggregateError: one; two",
    stack: expect.stringMatching(/\[1\] RangeError: one\n +at .*main\.ts.*\n +\[2\] 'two'/),
  });
});

test("shows a text result as text", async () => {
  const text = "it's\n\tC:\\two";
  const result = await runHandler(`() => ${JSON.stringify(text)}`);
  expect(result).toMatchObject({ value: text, document: { language: "text", text } });
});

test.each([
  ["rejects", 'async () => { throw new Error("late"); }', /^late$/],
  ["throws what is no error", "() => { throw { status: 404 }; }", /^\{ status: 404 \}$/],
  ["throws in a timer", '() => new Promise(() => setTimeout(() => { throw new Error("timer"); }))', /^timer$/],
  ["never settles", "() => new Promise(() => {})", /never settles/],
  ["exits", "() => process.exit(3)", /exited with code 3 before the call returned/],
  ["exits with 0", "() => process.exit(0)", /exited with code 0 before the call returned/],
  ["floods its error output", '() => { for (;;) console.error("x".repeat(10_000)); }', /20 million characters/],
  ["overflows the stack", "function again(): number { return again() + 1; }", /Maximum call stack/],
  ["floods its output", '() => { for (;;) console.log("x".repeat(10_000)); }', /20 million characters of output/],
])("a function that %s ends in an error that says so", async (_, handler, error) => {
  const result = await runHandler(handler);
  expect(result).toMatchObject({ ok: false, error: expect.stringMatching(error) });
  expect(result.output.length).toBeLessThan(runLimits.keptCharacters + 100);
});

test.each([
  ["holds a timer open", "() => { setInterval(() => {}, 1000); return 1; }", /^1$/],
  ["returns nothing", "() => {}", /^undefined$/],
  ["returns a cycle", "() => { const a: unknown[] = []; a.push(a); return a; }", /Circular/],
  ["returns a huge text", '() => "x".repeat(50_000_000)', /more characters$/],
  [
    "returns a value that shares its parts a thousand times at each level",
    "() => [1, 2, 3, 4, 5, 6].reduce<unknown>((part) => Array(1000).fill(part), 0)",
    /\[Array\][\s\S]*more characters$/,
  ],
  ["returns a huge sparse array", "() => Array(2 ** 32 - 1)", /4294967295 empty items/],
  ["returns a getter that throws", "() => ({ get a() { throw 1; } })", /Getter/],
  ["returns a deep value", "() => [[[[[[new Map([[1, new Set([2])]])]]]]]]", /Set\(1\) \{ 2 \}/],
  ["loops in an exit listener", '() => { process.on("exit", () => { for (;;); }); return 1; }', /^1$/],
  ["returns a huge object", "() => ({ ...Array(100_000).fill(0) })", /more characters$/],
])("a function that %s ends in a value", async (_, handler, value) => {
  const { document, ...result } = (await runHandler(handler)) as RunResult & RunValue;
  expect(result).toMatchObject({ ok: true, value: expect.stringMatching(value) });
  expect(document.text.length).toBeLessThan(runLimits.documentCharacters + 100);
  expect(JSON.stringify(result).length).toBeLessThan(2 * runLimits.keptCharacters);
});

test("output past the limit is counted, and the result still comes", async () => {
  const result = await runHandler('() => { process.stdout.write("x".repeat(1_000_000)); return 1; }');
  expect(result).toMatchObject({ ok: true, output: `${"x".repeat(100_000)}\n… 900000 more characters\n` });
});

test.each([
  ["an endless loop", "() => { for (;;); }"],
  ["an endless chain of promises", "async () => { for (;;) await 0; }"],
  ["a wait that a timer keeps alive", "() => new Promise(() => setInterval(() => {}, 1000))"],
])("the time limit ends %s", async (_, handler) => {
  expect(await runHandler(handler, { timeoutSeconds: 0.3 })).toMatchObject({
    ok: false,
    error: "The run was stopped at its time limit of 0.3 s.",
  });
});

test("cancelling ends the child and its children", async () => {
  const project = projectWith(stubbornHandler);
  const cancellation = new AbortController();
  const result = runName(project, "f", [], { signal: cancellation.signal });
  const pids = await startedProcesses(project);
  cancellation.abort();
  expect(await result).toMatchObject({ ok: false, error: "The run was cancelled." });
  expect(await survivors(pids)).toEqual([]);
});

test("a run that is cancelled at once runs nothing", async () => {
  expect(await runHandler('() => console.log("ran")', { signal: AbortSignal.abort() })).toMatchObject({
    error: "The run was cancelled.",
    output: "",
  });
});

test("a process that a successful run leaves behind is ended", async () => {
  const result = await runHandler(`async () => (await import("node:child_process"))
    .spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"], { stdio: "inherit" }).pid`);
  expect(result).toMatchObject({ ok: true, value: expect.stringMatching(/^\d+$/) });
  expect(await survivors([Number(result.ok && result.value)])).toEqual([]);
});
