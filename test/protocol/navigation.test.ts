import { expect, test } from "vitest";
import { LSPErrorCodes } from "vscode-languageserver";
import { projectForTest } from "../features/cursor.js";
import { Client, type ClientOptions } from "./client.js";

const registry = `import { createRegistry } from "callsight";
export const r = createRegistry();
r.register("go", (n: number) => n).register("stop", () => 0);`;
const span = (line: number, start: number) => ({
  start: { line, character: start },
  end: { line, character: start + 2 },
});
const [registered, called] = [span(2, 12), span(1, 8)];

async function start(options?: ClientOptions) {
  const client = await Client.start(projectForTest({ "registry.ts": registry, "main.ts": "" }).root, options);
  await client.open("main.ts", 'import { r } from "./registry.js";\nr.call("go", 1);');
  const ask = (method: string, character: number, more?: object) =>
    client.request(`textDocument/${method}`, {
      textDocument: { uri: client.uri("main.ts") },
      position: { line: 1, character },
      ...more,
    });
  return { client, ask };
}

test("a client that announces nothing gets plain answers", async () => {
  const { client, ask } = await start();
  const location = { uri: client.uri("registry.ts"), range: registered };
  expect(client.initializeResult?.capabilities.renameProvider).toBe(true);
  expect(await ask("hover", 9)).toEqual({
    contents: { kind: "plaintext", value: "go(n: number): number" },
    range: called,
  });
  expect(await ask("signatureHelp", 13)).toMatchObject({ signatures: [{ parameters: [{ label: "n: number" }] }] });
  expect(await ask("definition", 9)).toEqual([location]);
  expect(await ask("references", 9, { context: { includeDeclaration: true } })).toHaveLength(2);
  expect(await ask("documentHighlight", 9)).toMatchObject([{ range: called }]);
  expect(await client.request("workspace/symbol", { query: "go" })).toMatchObject([{ name: "go", location }]);
  expect(await ask("rename", 9, { newName: "run" })).toEqual({
    changes: {
      [client.uri("registry.ts")]: [{ range: registered, newText: "run" }],
      [client.uri("main.ts")]: [{ range: called, newText: "run" }],
    },
  });
  await expect(ask("rename", 9, { newName: "stop" })).rejects.toMatchObject({
    code: LSPErrorCodes.RequestFailed,
    message: 'Cannot rename "go": "stop" is already registered (registry.ts:3).',
  });
});

test("a client gets the Markdown, links and preparation that it announces", async () => {
  const { ask } = await start({
    capabilities: {
      textDocument: {
        hover: { contentFormat: ["markdown"] },
        definition: { linkSupport: true },
        rename: { prepareSupport: true },
      },
    },
  });
  expect(await ask("hover", 9)).toMatchObject({ contents: { kind: "markdown" } });
  expect(await ask("definition", 9)).toMatchObject([{ originSelectionRange: called, targetRange: registered }]);
  expect(await ask("prepareRename", 9)).toEqual({ range: called, placeholder: "go" });
  expect(await ask("prepareRename", 0)).toBeNull();
});

test("after a rename, a warning names the documents that still have the old name", async () => {
  const files = { "main.ts": registry, "docs/use.md": "# Use\n\nCall `go`.", "CHANGELOG.md": "Added `go`." };
  const client = await Client.start(projectForTest(files).root);
  await client.open("main.ts", registry);
  const textDocument = { uri: client.uri("main.ts") };
  await client.request("textDocument/rename", { textDocument, position: registered.start, newName: "run" });
  expect(client.messages("window/showMessage")).toMatchObject([
    { message: expect.stringMatching(/ Check docs\/use\.md:3\.$/) },
  ]);
});
