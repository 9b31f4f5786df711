import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { type CancellationToken, CancellationTokenSource, type Command } from "vscode-languageserver";
import type { RunAnswer } from "../../server/protocol.js";
import { projectForTest } from "../features/cursor.js";
import { startedProcesses, stubbornHandler, survivors } from "../run/support.js";
import { Client, type ClientOptions, eventually } from "./client.js";
import { badCall, caller, goodCall, registryText } from "./sample.js";

const position = { line: 1, character: 17 };
const stubbornCall = caller('registry.call("stubborn");');

async function start(text: string, options?: ClientOptions) {
  const project = projectForTest({
    "registry.ts": `${registryText}registry.register("stubborn", ${stubbornHandler});`,
    "main.ts": "",
  });
  const client = await Client.start(project.root, options);
  await client.open("main.ts", text);
  const actions = (only?: string[]) =>
    client.request<Command[]>("textDocument/codeAction", {
      textDocument: { uri: client.uri("main.ts") },
      range: { start: position, end: position },
      context: { diagnostics: [], only },
    });
  const execute = (args: unknown[] | undefined, token?: CancellationToken) =>
    client.request<RunAnswer>("workspace/executeCommand", { command: "callsight.run", arguments: args }, token);
  const runOffered = async (token?: CancellationToken) => execute((await actions())[0]?.arguments, token);
  return { project, client, actions, execute, runOffered };
}

test("the action runs the call, and the result is shown", async () => {
  const { client, actions, runOffered } = await start(goodCall);
  expect(await actions()).toMatchObject([
    { title: 'Run math.add(1, "2")', command: "callsight.run", arguments: [{ title: 'math.add(1, "2")' }] },
  ]);
  expect(await actions(["source.fixAll"])).toEqual([]);
  expect(await runOffered()).toEqual({
    ok: true,
    value: "3",
    document: { language: "json", text: "3" },
    output: "",
    milliseconds: expect.any(Number),
  });
  expect(client.messages("window/showMessage")).toEqual([{ type: 3, message: 'math.add(1, "2") → 3' }]);
});

test("a client that takes code action literals gets one", async () => {
  const codeAction = { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } };
  const { actions } = await start(goodCall, { capabilities: { textDocument: { codeAction } } });
  expect(await actions()).toMatchObject([{ title: 'Run math.add(1, "2")', command: { command: "callsight.run" } }]);
});

test("a bad call fails with the engine's error, which a client may show itself", async () => {
  const { client, runOffered } = await start(badCall, { initializationOptions: { showsRunResults: true } });
  expect(await runOffered()).toMatchObject({ ok: false, error: expect.stringContaining('"two"') });
  expect(client.messages("window/showMessage")).toEqual([]);
});

test("refuses a call that has changed since it was offered, and a malformed argument", async () => {
  const { client, actions, execute } = await start(goodCall);
  const [offered] = await actions();
  await client.edit("main.ts", badCall);
  expect(await execute(offered?.arguments)).toMatchObject({ ok: false, error: expect.stringContaining("changed") });
  for (const malformed of [undefined, [null], ["math.add"], [{ name: "math.add" }]]) {
    expect(await execute(malformed)).toMatchObject({ ok: false, error: expect.stringContaining("takes the argument") });
  }
});

test("an untrusted workspace is checked, but nothing in it runs", async () => {
  const { project, client, actions, execute } = await start(`${stubbornCall}registry.call("typo");`, {
    initializationOptions: { trusted: false },
  });
  await eventually(() => expect(client.codes("main.ts")).toEqual(["unknown-name"]));
  expect(await actions()).toEqual([]);
  const argument = { title: "stubborn()", name: "stubborn", uri: client.uri("main.ts"), position };
  expect(await execute([argument])).toMatchObject({ ok: false, error: expect.stringContaining("not trusted") });
  expect(existsSync(project.path("pids.json"))).toBe(false);
});

test("the time limit follows the settings", async () => {
  const { client, runOffered } = await start(stubbornCall, {
    initializationOptions: { settings: { run: { timeout: 0.2 } } },
  });
  expect(await runOffered()).toMatchObject({ error: expect.stringContaining("0.2 s") });
  await client.notify("workspace/didChangeConfiguration", { settings: { callsight: { run: { timeout: 0.1 } } } });
  expect(await runOffered()).toMatchObject({ error: expect.stringContaining("0.1 s") });
});

test("the server answers during a run, and cancelling the request ends it", async () => {
  const { project, actions, runOffered } = await start(stubbornCall);
  const cancellation = new CancellationTokenSource();
  const answer = runOffered(cancellation.token);
  const pids = await startedProcesses(project);
  expect(await actions()).toHaveLength(1);
  cancellation.cancel();
  expect(await answer).toMatchObject({ ok: false, error: "The run was cancelled." });
  expect(await survivors(pids)).toEqual([]);
});

// Windows has no signals.
test.skipIf(process.platform === "win32").each(["SIGTERM", "SIGKILL"] as const)(
  "a run does not outlive a server that gets %s",
  async (signal) => {
    const { project, client, runOffered } = await start(stubbornCall);
    runOffered().catch(() => undefined);
    const pids = await startedProcesses(project);
    client.server.kill(signal);
    expect(await survivors(pids)).toEqual([]);
  },
);
