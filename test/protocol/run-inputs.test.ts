import { expect, test } from "vitest";
import type { Command } from "vscode-languageserver";
import type { EntryItem, RegistryItem, RunAnswer, RunArgument, RunStep } from "../../server/protocol.js";
import { projectForTest } from "../features/cursor.js";
import { Client } from "./client.js";

const registrations = `import { createRegistry, createTree, reflect, t } from "callsight";
const registry = createRegistry().provide("xs", [2, 5]);
registry.register("add", reflect((a: number, b: number) => a + b, [t.int, t.int.default(40)]));
registry.register("join", (first: string, ...more: number[]) => [first, ...more].join("-"));
registry.register("ping", () => "pong");
const tree = createTree().define("shop/User");
tree.method("shop/User:count", (from: number) => from + 1);
tree.method("shop/User:greet", () => "hi", { instance: true });
`;

async function start(initializationOptions: object = { asksForArguments: true }, header = registrations) {
  const client = await Client.start(projectForTest({ "main.ts": header }).root, { initializationOptions });
  await client.open("main.ts", header);
  const offered = async (call: string) => {
    await client.edit("main.ts", `${header}export const f = (n: number, ns: number[]) =>\n${call};`);
    const position = { line: header.split("\n").length, character: call.length - 1 };
    const actions = await client.request<Command[]>("textDocument/codeAction", {
      textDocument: { uri: client.uri("main.ts") },
      range: { start: position, end: position },
      context: { diagnostics: [] },
    });
    return actions.find(({ command }) => command === "callsight.run")?.arguments?.[0] as RunArgument | undefined;
  };
  const run = (argument: unknown, inputs?: unknown) =>
    client.request<RunAnswer>("workspace/executeCommand", {
      command: "callsight.run",
      arguments: [{ ...(argument as object), inputs }],
    });
  const step = (argument: unknown, inputs: string[]) =>
    client.request<RunStep>("callsight/runStep", { ...(argument as object), inputs });
  const entries = async () => {
    const registries = await client.request<RegistryItem[]>("callsight/registries", {});
    const lists = registries.map(({ id }) => client.request<EntryItem[]>("callsight/entries", { registry: id }));
    return { labels: registries.map(({ label }) => label), items: (await Promise.all(lists)).flat() };
  };
  return { offered, run, step, entries };
}

test("only what is not constant is asked for, and the engine judges it", async () => {
  const { offered, run, step } = await start();
  const argument = await offered('registry.call("add", 1, n)');
  expect(await step(argument, [])).toMatchObject({ title: "add(1, …)", next: { argument: 1, label: "b: int = 40" } });
  expect((await step(argument, ["two"])).error).toContain('"two"');
  expect(await step(argument, ["'2'"])).toEqual({ title: 'add(1, "2")' });
  expect(await run(argument, ["'2'"])).toMatchObject({ ok: true, value: "3" });
  expect(await run(argument, [""])).toMatchObject({ ok: true, value: "41" });
  expect(await run(argument)).toMatchObject({ ok: false, error: "add(1, …) needs more arguments." });
  expect(await run(argument, [2])).toMatchObject({ ok: false, error: expect.stringContaining("takes the argument") });
});

test("a spread is asked for until an input is empty", async () => {
  const { offered, run, step } = await start();
  const argument = await offered('registry.call("join", "a", ...ns)');
  expect(await step(argument, ["1"])).toMatchObject({ next: { argument: 2, rest: true } });
  expect((await step(argument, ["1", "x"])).error).toContain("number");
  expect(await run(argument, ["1", "2", ""])).toMatchObject({ value: "a-1-2" });
});

test("what is typed for a string parameter is that text", async () => {
  const zip = 'registry.register("zip", reflect((...all) => all, [t.string, t.string.nullable(), t.unknown]));\n';
  const { offered, run, step } = await start(undefined, registrations + zip);
  const plain = await offered('registry.call("join", String(n))');
  expect(await step(plain, ["12345"])).toEqual({ title: 'join("12345")' });
  const converting = await offered('registry.call("zip", ...ns)');
  expect(await run(converting, ["1.50", "null", "1.50"])).toMatchObject({ value: "[ '1.50', null, 1.5 ]" });
});

test("each way of calling runs as it is written, or is not offered", async () => {
  const { offered, run } = await start();
  expect(await run(await offered('registry.callWith("add", "xs:...")'))).toMatchObject({ value: "7" });
  expect(await run(await offered('registry.tryCall("add", 1)'))).toMatchObject({ value: "{ ok: true, value: 41 }" });
  expect(await run(await offered('tree.call("shop/User:count", 1)'))).toMatchObject({ value: "2" });
  expect(await run(await offered('registry.callAs(t.int, "add", 1)'))).toMatchObject({ value: "41" });
  expect(await run(await offered('registry.callJson("add", ns)'), ["[1, 2]"])).toMatchObject({ value: "3" });
  expect(await offered('tree.callOn(ns, "shop/User:greet")')).toBeUndefined();
  expect(await offered('registry.callWith("add", String(n))')).toBeUndefined();
});

test("the tree lists each registry's names, with a run for those that have one", async () => {
  const { entries, run } = await start();
  const { labels, items } = await entries();
  expect(labels).toEqual(["registry", "tree"]);
  expect(items.map((item) => [item.name, item.run?.title])).toEqual([
    ["add", "add(…)"],
    ["join", "join(…)"],
    ["ping", "ping()"],
    ["xs", undefined],
    ["shop/User", undefined],
    ["shop/User:count", "shop/User:count(…)"],
    ["shop/User:greet", undefined],
  ]);
  expect(await run(items[0]?.run, ["1", "2"])).toMatchObject({ value: "3" });
  expect(await run(items[5]?.run, ["4"])).toMatchObject({ value: "5" });
});

test("a client that cannot ask is offered only runs that need no input", async () => {
  const { offered, entries, run } = await start({});
  expect(await offered('registry.call("add", 1, n)')).toBeUndefined();
  const runs = (await entries()).items.flatMap((item) => item.run ?? []);
  expect(runs.map(({ title }) => title)).toEqual(["ping()"]);
  expect(await run(runs[0])).toMatchObject({ ok: true, value: "pong" });
});

test("an untrusted workspace has a tree without runs", async () => {
  const { items } = await (await start({ asksForArguments: true, trusted: false })).entries();
  expect(items.map(({ run }) => run)).toEqual(Array(7).fill(undefined));
});
