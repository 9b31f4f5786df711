import { readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import type { CompletionList } from "vscode-languageserver";
import { callsight } from "../cli/command-line.js";
import { projectForTest } from "../features/cursor.js";
import { Client, eventually } from "./client.js";
import { badCall, caller, goodCall, registryText } from "./sample.js";

const files = { "registry.ts": registryText, "good.ts": goodCall, "bad.ts": badCall };
const withStatus = { initializationOptions: { statusNotifications: true } };

test.each([
  ['import { ipcRenderer } from "electron";\nipcRenderer.invoke("notes:read");', { hasOnlyCalls: true }],
  ["export {};", {}],
])("the status of a workspace without registrations says whether it has calls: %s", async (text, more) => {
  const client = await Client.start(projectForTest({ "page.ts": text }).root, withStatus);
  const status = { state: "ready", entries: 0, ...more, summary: expect.anything() };
  await eventually(() => expect(client.messages("callsight/status").at(-1)).toEqual(status));
});

test("the status has the counts of the command line, and follows an edit", async () => {
  const { root } = projectForTest({
    ...files,
    "computed.ts": caller("registry.call(String(Math.random()));"),
    "callsight.json": '{ "exlude": [] }',
  });
  const client = await Client.start(root, withStatus);
  const shows = (summary: object) =>
    eventually(() =>
      expect(client.messages("callsight/status").at(-1)).toEqual({ state: "ready", entries: 1, summary }),
    );
  const { errors, warnings, checked, unchecked, caveats } = JSON.parse(
    callsight(root, "check", "--format=json").stdout,
  );
  expect([errors, warnings, checked, unchecked, caveats.length]).toEqual([2, 0, 2, 1, 1]);
  await shows({ errors, warnings, checked, unchecked, caveats });
  await client.open("computed.ts", goodCall);
  await shows({ errors, warnings, checked: 3, unchecked: 0, caveats: [] });
});

test("reports files that are not open, and says nothing of clean ones", async () => {
  const client = await Client.start(projectForTest(files).root, withStatus);
  await eventually(() => expect(client.messages("callsight/status")).toContainEqual({ state: "ready", entries: 1 }));
  expect(client.messages("callsight/status")[0]).toEqual({ state: "indexing", entries: 0 });
  expect(client.messages("textDocument/publishDiagnostics")).toMatchObject([
    {
      uri: client.uri("bad.ts"),
      diagnostics: [
        {
          source: "callsight",
          code: "argument-type",
          severity: 1,
          range: { start: { line: 1, character: 29 }, end: { line: 1, character: 34 } },
          relatedInformation: [{ location: { uri: client.uri("registry.ts"), range: { start: { line: 2 } } } }],
        },
      ],
    },
  ]);
});

test("a client that shows links gets the page that explains a diagnostic's code", async () => {
  const capabilities = { textDocument: { publishDiagnostics: { codeDescriptionSupport: true } } };
  const client = await Client.start(projectForTest(files).root, { capabilities });
  await eventually(() => expect(client.codes("bad.ts")).toEqual(["argument-type"]));
  const { href } = client.published("bad.ts").at(-1).diagnostics[0].codeDescription;
  expect(readFileSync(new URL(href), "utf8")).toMatch(/^# argument-type\n/);
});

test("an unsaved edit to a registration updates its callers, and closing it undoes that", async () => {
  const client = await Client.start(projectForTest(files).root);
  await client.open("registry.ts", registryText);
  await client.edit("registry.ts", registryText.replace("math.add", "math.sum"));
  await eventually(() => expect(client.codes("good.ts")).toEqual(["unknown-name"]));
  await client.close("registry.ts");
  await eventually(() => expect(client.codes("good.ts")).toEqual([]));
});

test("after a burst of edits, versions only rise and each list is that of its version", async () => {
  const client = await Client.start(projectForTest(files).root);
  await client.open("good.ts", goodCall);
  await eventually(() => expect(client.published("good.ts")).toMatchObject([{ version: 1, diagnostics: [] }]));
  await Promise.all(Array.from({ length: 41 }, (_, index) => client.edit("good.ts", index % 2 ? goodCall : badCall)));
  await eventually(() => expect(client.published("good.ts").at(-1)?.version).toBe(42));
  const versions = client.published("good.ts").map(({ version }) => version ?? 0);
  expect(versions).toEqual(versions.toSorted((a, b) => a - b));
  expect(client.published("good.ts").map(({ diagnostics }) => diagnostics.length)).toEqual(
    versions.map((version) => (version + 1) % 2),
  );
});

test("asks nothing of a client that announces nothing, and finds new files when it saves", async () => {
  const project = projectForTest(files);
  const client = await Client.start(project.root);
  await client.open("good.ts", goodCall);
  await eventually(() => expect(client.codes("bad.ts")).toEqual(["argument-type"]));
  writeFileSync(project.path("new.ts"), badCall);
  await client.notify("textDocument/didSave", { textDocument: { uri: client.uri("good.ts") } });
  await eventually(() => expect(client.codes("new.ts")).toEqual(["argument-type"]));
  expect(new Set(client.received.map(({ method }) => method))).toEqual(new Set(["textDocument/publishDiagnostics"]));
});

test("has a capable client watch files, and clears a deleted file", async () => {
  const project = projectForTest(files);
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
  const client = await Client.start(project.root, { capabilities });
  await eventually(() => expect(client.codes("bad.ts")).toEqual(["argument-type"]));
  expect(client.messages("client/registerCapability")).toMatchObject([
    { registrations: [{ method: "workspace/didChangeWatchedFiles" }] },
  ]);
  rmSync(project.path("bad.ts"));
  await client.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: client.uri("bad.ts"), type: 3 }] });
  await eventually(() => expect(client.codes("bad.ts")).toEqual([]));
});

test("follows folders that are added and removed", async () => {
  const capabilities = { workspace: { workspaceFolders: true } };
  const client = await Client.start(projectForTest({ "a.ts": "" }).root, { capabilities });
  const folder = { name: "added", uri: pathToFileURL(projectForTest(files).root).href };
  const last = () => client.messages("textDocument/publishDiagnostics").at(-1);
  await client.notify("workspace/didChangeWorkspaceFolders", { event: { added: [folder], removed: [] } });
  await eventually(() => expect(last()).toMatchObject({ uri: `${folder.uri}/bad.ts`, diagnostics: [{}] }));
  await client.notify("workspace/didChangeWorkspaceFolders", { event: { added: [], removed: [folder] } });
  await eventually(() => expect(last()).toEqual({ uri: `${folder.uri}/bad.ts`, diagnostics: [] }));
});

test("answers in the client's spelling of a folder that it reaches through a link", async () => {
  const link = projectForTest({}).path("my link");
  symlinkSync(projectForTest({ ...files, "100% b.ts": badCall }).root, link, "junction");
  const client = await Client.start(link, { rootUri: pathToFileURL(link).href.replace(/link$/, "%6cink") });
  await eventually(() => expect(client.codes("100%25%20b.ts")).toEqual(["argument-type"]));
});

test("completes in half-typed text, and has no answer for a document that is not a file", async () => {
  const client = await Client.start(projectForTest(files).root);
  expect(client.initializeResult?.capabilities.completionProvider?.triggerCharacters).toContain('"');
  await client.open("good.ts", caller('registry.call("'));
  const complete = (uri: string) =>
    client.request<CompletionList | null>("textDocument/completion", {
      textDocument: { uri },
      position: { line: 1, character: 15 },
    });
  expect((await complete(client.uri("good.ts")))?.items).toMatchObject([{ label: "math.add" }]);
  expect(await complete("output:log")).toBeNull();
});

test("refuses to start with a compiler that is not there", async () => {
  const project = projectForTest(files);
  const initializationOptions = { compilerPath: project.path("missing") };
  await expect(Client.start(project.root, { initializationOptions })).rejects.toThrow("is not an executable file");
});

test("says so when the compiler keeps stopping, and keeps answering", async () => {
  const project = projectForTest(files);
  // Node refuses the compiler's flags and exits at once.
  const initializationOptions = { statusNotifications: true, compilerPath: process.execPath };
  const client = await Client.start(project.root, { initializationOptions });
  await eventually(() => expect(client.messages("callsight/status").at(-1)).toMatchObject({ state: "error" }));
  expect(await client.request("shutdown")).toBeNull();
});

test("exits with 0 after shutdown", async () => {
  const client = await Client.start(projectForTest(files).root);
  await eventually(() => expect(client.codes("bad.ts")).toEqual(["argument-type"]));
  await client.request("shutdown");
  await client.notify("exit");
  expect(await client.exited).toEqual([0, null]);
});
