import { expect, test } from "vitest";
import type { ClientCapabilities, CodeAction, CodeLens, InlayHint, SemanticTokens } from "vscode-languageserver";
import { legend } from "../../server/features/semantic-tokens.js";
import type { Coverage, Settings } from "../../server/protocol.js";
import { projectForTest } from "../features/cursor.js";
import { Client, eventually } from "./client.js";
import { caller, registryText } from "./sample.js";

const registry = `${registryText}registry.provide("xs", [1, 2]);\n`;
const deprecated = registry.replace("registry.register", "/** @deprecated Use sum. */\nregistry.register");
const calls = caller(`registry.call("math.add", 1, Date.now());
registry.callWith("math.add", "xs:index=0", "xs:index=1");
registry.has("nope");`);
const everything = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
const refresh = { refreshSupport: true };
const capable: ClientCapabilities = {
  workspace: { inlayHint: refresh, codeLens: refresh, semanticTokens: refresh },
  textDocument: {
    publishDiagnostics: { tagSupport: { valueSet: [1, 2] } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } },
  },
};

async function start(capabilities: ClientCapabilities, files: Record<string, string> = {}, showsCalls = false) {
  const project = projectForTest({ "registry.ts": registry, "calls.ts": calls, ...files });
  const client = await Client.start(project.root, {
    capabilities,
    initializationOptions: { showsCalls, asksForArguments: true },
  });
  return {
    project,
    client,
    ask: <T>(method: string, name: string, more = {}) =>
      client.request<T>(`textDocument/${method}`, {
        textDocument: { uri: client.uri(name) },
        range: everything,
        ...more,
      }),
    set: (callsight: Settings) => client.notify("workspace/didChangeConfiguration", { settings: { callsight } }),
  };
}

test("inlay hints follow their setting", async () => {
  const { ask, set } = await start({});
  const hints = async () =>
    (await ask<InlayHint[]>("inlayHint", "calls.ts")).map(({ label, position }) => [label, position.character]);
  expect(await hints()).toEqual([["a:", 26]]);
  await set({ inlayHints: { parameterNames: "all" } });
  expect(await hints()).toEqual([
    ["a:", 26],
    ["b:", 29],
  ]);
  await set({ inlayHints: { parameterNames: "off" } });
  expect(await hints()).toEqual([]);
});

test.each([true, false])("lenses count calls and run; the client shows calls: %s", async (showsCalls) => {
  const { ask, set } = await start({}, {}, showsCalls);
  const lenses = async () => (await ask<CodeLens[]>("codeLens", "registry.ts")).map(({ command }) => command);
  expect(await lenses()).toMatchObject([{ title: "Run", command: "callsight.run" }]);
  await set({ codeLens: { run: false } });
  expect(await lenses()).toEqual([]);
  await set({ codeLens: { calls: true, run: false } });
  const command = showsCalls ? "callsight.showCalls" : "";
  expect(await lenses()).toMatchObject([
    { title: "2 calls", command },
    { title: "2 calls", command },
  ]);
  expect((await lenses())[0]?.arguments?.[2].length).toBe(showsCalls ? 2 : undefined);
  await set({ codeLens: { run: true } });
  expect(await lenses()).toMatchObject([{ title: "Run", command: "callsight.run" }]);
});

test("semantic tokens cover resolved names and the parts of references", async () => {
  const { ask, set } = await start({});
  const { data } = await ask<SemanticTokens>("semanticTokens/full", "calls.ts");
  const tokens = [];
  for (let at = 0, line = 0, column = 0; at < data.length; at += 5) {
    const [down = 0, right = 0, length = 0, type = 0] = data.slice(at);
    line += down;
    column = down ? right : column + right;
    tokens.push(`${calls.split("\n")[line]?.slice(column, column + length)} ${legend.tokenTypes[type]}`);
  }
  const reference = (index: number) => ["xs variable", ": operator", "index keyword", "= operator", `${index} number`];
  expect(tokens).toEqual(["math.add function", "math.add function", ...reference(0), ...reference(1)]);
  await set({ semanticTokens: { enabled: false } });
  expect(await ask("semanticTokens/full", "calls.ts")).toEqual({ data: [] });
});

test("an edit elsewhere and a changed setting update the strike-through, and ask for a refresh", async () => {
  const { client, set } = await start(capable);
  const shown = () => client.published("calls.ts").at(-1)?.diagnostics;
  const refreshes = () =>
    Math.min(
      ...["inlayHint", "codeLens", "semanticTokens"].map((each) => client.messages(`workspace/${each}/refresh`).length),
    );
  await client.open("calls.ts", calls);
  await eventually(() => expect(shown()).toEqual([]));
  await client.open("registry.ts", deprecated);
  const hint = { severity: 4, tags: [2], message: '"math.add" is deprecated: Use sum.' };
  await eventually(() => expect(shown()).toMatchObject([hint, hint]));
  await eventually(() => expect(refreshes()).toBeGreaterThan(0));
  const before = refreshes();
  await set({ deprecated: { strikeThrough: false } });
  await eventually(() => expect(shown()).toEqual([]));
  await eventually(() => expect(refreshes()).toBeGreaterThan(before));
});

test("a client that announces nothing gets no tags, refresh requests or edits", async () => {
  const { client, ask, set } = await start({}, { "registry.ts": deprecated });
  await set({});
  await client.open("calls.ts", `${calls}registry.call("math.ad");`);
  await eventually(() => expect(client.codes("calls.ts")).toEqual(["unknown-name"]));
  expect(await ask("codeAction", "calls.ts", { context: { diagnostics: [] } })).toEqual([]);
  expect(client.received.filter(({ method }) => method.endsWith("/refresh"))).toEqual([]);
});

test("an unused name is tagged as unnecessary", async () => {
  const config = '{ "severity": { "unused-name": "hint" } }';
  const { client } = await start(capable, { "calls.ts": "", "callsight.json": config });
  await client.open("registry.ts", registryText);
  await eventually(() =>
    expect(client.published("registry.ts").at(-1)?.diagnostics).toMatchObject([{ code: "unused-name", tags: [1] }]),
  );
});

test("code actions are of the kinds that were asked for", async () => {
  const { ask } = await start(capable, {
    "calls.ts": caller('registry.register("f", () => registry.call("math.ad"));'),
  });
  const range = { ...everything, start: { line: 1, character: 0 } };
  const titles = async (only: string[]) =>
    (await ask<CodeAction[]>("codeAction", "calls.ts", { range, context: { diagnostics: [], only } })).map(
      ({ title }) => title,
    );
  expect(await titles(["quickfix"])).toEqual([
    'Change to "math.add"',
    'Register "math.ad" in registry.ts',
    "Ignore unknown-name on this line",
  ]);
  expect(await titles(["refactor"])).toEqual(["Write out the types as reflect(fn, [t.…])"]);
  expect(await titles(["source.fixAll"])).toEqual([]);
});

test("the coverage is answered, and follows unsaved text", async () => {
  const { client } = await start(capable, { "calls.ts": caller('registry.call("math.add", 1, 2);') });
  expect(await client.request<Coverage>("callsight/coverage")).toMatchObject({
    checked: [{ calls: 1 }],
    unchecked: [],
  });
  await client.open("calls.ts", caller("registry.call(String(Math.random()));"));
  expect(await client.request<Coverage>("callsight/coverage", {})).toMatchObject({
    checked: [],
    unchecked: [{ location: { uri: client.uri("calls.ts") } }],
  });
});

test("a client that can show a place is taken to a new registration", async () => {
  const files = { "calls.ts": caller('registry.call("brand.new");') };
  const { ask, client } = await start({ ...capable, window: { showDocument: { support: true } } }, files);
  const actions = await ask<CodeAction[]>("codeAction", "calls.ts", { context: { diagnostics: [] } });
  await client.request("workspace/executeCommand", actions.find(({ title }) => title.startsWith("Register"))?.command);
  expect(client.messages("window/showDocument")).toMatchObject([{ uri: client.uri("registry.ts"), takeFocus: true }]);
  const malformed = client.request("workspace/executeCommand", { command: "callsight.showWritten", arguments: [1] });
  await expect(malformed).rejects.toThrow("takes a location");
});

test("a callsight-ignore that hides nothing is faded out, until it hides something", async () => {
  const { client } = await start(capable, { "calls.ts": "" });
  const shown = () => client.messages("textDocument/publishDiagnostics").at(-1)?.diagnostics;
  const text = (name: string) => caller(`// callsight-ignore\nregistry.call("${name}", 1, 2);`);
  await client.open("calls.ts", text("math.add"));
  const hint = {
    severity: 4,
    tags: [1],
    message: "this callsight-ignore hides nothing",
    range: { start: { line: 1 } },
  };
  await eventually(() => expect(shown()).toMatchObject([hint]));
  await client.edit("calls.ts", text("nope"));
  await eventually(() => expect(shown()).toEqual([]));
});
