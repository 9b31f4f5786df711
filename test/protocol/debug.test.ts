import { expect, test } from "vitest";
import { CancellationTokenSource, type Command } from "vscode-languageserver";
import type { Debuggee, InitializationOptions, RunAnswer, RunOutput, RunPlan } from "../../server/protocol.js";
import { projectForTest } from "../features/cursor.js";
import { Client, eventually } from "./client.js";
import { caller, goodCall, registryText } from "./sample.js";

const position = { line: 1, character: 17 };

async function start(initializationOptions: InitializationOptions, text: string = goodCall, extra: string = "") {
  const project = projectForTest({ "registry.ts": registryText + extra, "main.ts": text });
  const client = await Client.start(project.root, { initializationOptions });
  const actions = await client.request<Command[]>("textDocument/codeAction", {
    textDocument: { uri: client.uri("main.ts") },
    range: { start: position, end: position },
    context: { diagnostics: [] },
  });
  const argument = { title: 'math.add(1, "2")', name: "math.add", uri: client.uri("main.ts"), position };
  const cancellation = new CancellationTokenSource();
  const execute = (command: string, changes: object = {}) =>
    client.request<RunAnswer>(
      "workspace/executeCommand",
      { command, arguments: [{ ...argument, ...changes }] },
      cancellation.token,
    );
  return { client, actions, argument, execute, cancellation };
}

test("Debug stands beside Run, and waits for a debugger until it is cancelled", async () => {
  const { client, actions, execute, cancellation } = await start({ attachesDebugger: true });
  expect(actions.map(({ title }) => title)).toEqual(['Run math.add(1, "2")', 'Debug math.add(1, "2")']);
  const answer = execute("callsight.debug", { runId: 7 });
  await eventually(() => expect(client.messages("callsight/debuggee")).toHaveLength(1));
  const [debuggee] = client.messages("callsight/debuggee") as Debuggee[];
  expect(debuggee).toMatchObject({ runId: 7, address: expect.stringMatching(/^ws:\/\/127\.0\.0\.1:\d+\//) });
  cancellation.cancel();
  expect(await answer).toMatchObject({ ok: false, error: "The run was cancelled.", output: "" });
});

test("a client without a debugger cannot start one", async () => {
  const { actions, execute } = await start({});
  expect(actions).toHaveLength(1);
  await expect(execute("callsight.debug")).rejects.toThrow("Unknown command");
});

test("an untrusted workspace has no Debug, no lens and no plan", async () => {
  const { client, actions, argument, execute } = await start({ attachesDebugger: true, trusted: false });
  expect(actions).toEqual([]);
  expect(await client.request("textDocument/codeLens", { textDocument: { uri: client.uri("registry.ts") } })).toEqual(
    [],
  );
  expect(await client.request("callsight/runPlan", argument)).toBeNull();
  expect(await execute("callsight.debug")).toMatchObject({ ok: false, error: expect.stringContaining("not trusted") });
});

test("the plan names the files that load, and a repeated run finds a call that has moved", async () => {
  const { client, argument, execute } = await start({}, `\n\n${goodCall}`);
  expect(await execute("callsight.run")).toMatchObject({ ok: false, error: expect.stringContaining("has changed") });
  expect(await execute("callsight.run", { mayHaveMoved: true })).toMatchObject({ ok: true, value: "3" });
  const plan = await client.request<RunPlan>("callsight/runPlan", { ...argument, mayHaveMoved: true });
  expect(plan.files).toContain(client.uri("registry.ts"));
  expect(plan.location.range.start.line).toBe(3);
});

test("output is sent while the function still runs", async () => {
  const handler = '() => { console.log("started"); return new Promise(() => setInterval(() => {}, 1000)); }';
  const { client, execute, cancellation } = await start(
    { streamsRunOutput: true },
    caller('registry.call("wait");'),
    `registry.register("wait", ${handler});`,
  );
  const answer = execute("callsight.run", { title: "wait()", name: "wait", runId: 1 });
  const expected: RunOutput[] = [{ runId: 1, text: "started\n" }];
  await eventually(() => expect(client.messages("callsight/runOutput")).toEqual(expected));
  cancellation.cancel();
  expect(await answer).toMatchObject({ ok: false, output: "started\n" });
});
