import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { projectForTest } from "../features/cursor.js";
import { writeFiles } from "../support/project.js";
import { Client } from "./client.js";

const main = 'const { ipcMain } = require("electron");\nipcMain.handle("save", () => 1);\n';
const page = '<script>\nrequire("electron").ipcRenderer.invoke("save");\n</script>\n';
const caller = 'const { ipcRenderer } = require("electron");\nipcRenderer.invoke("print");\n';

/** It promises to report changes on disk, and never does. */
const capabilities = {
  workspace: { workspaceEdit: { documentChanges: true }, didChangeWatchedFiles: { dynamicRegistration: true } },
  textDocument: {
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } },
      dataSupport: true,
      resolveSupport: { properties: ["edit"] },
    },
  },
};

async function start(files = {}) {
  const { root } = projectForTest({ "main.js": main, "Page.vue": page, "caller.js": caller, ...files });
  const client = await Client.start(root, { capabilities });
  const rename = () =>
    client.request("textDocument/rename", {
      textDocument: { uri: client.uri("main.js") },
      position: { line: 1, character: 17 },
      newName: "store",
    });
  const offeredFix = async () => {
    const position = { line: 1, character: 21 };
    const actions = await client.request("textDocument/codeAction", {
      textDocument: { uri: client.uri("caller.js") },
      range: { start: position, end: position },
      context: { diagnostics: [] },
    });
    return actions.find(({ title }) => title.startsWith("Register"));
  };
  const applied = (edit, name, text) => {
    const change = edit.documentChanges.find(({ textDocument }) => textDocument.uri === client.uri(name));
    const edited = TextDocument.applyEdits(TextDocument.create(name, "", 0, text), change.edits);
    return { version: change.textDocument.version, text: edited };
  };
  return { root, client, rename, offeredFix, applied };
}

test("a rename rests on the unsaved text of a component, and carries its version", async () => {
  const { client, rename, applied } = await start();
  const unsaved = `<template>\n  <p>Hello</p>\n</template>\n${page}`;
  await client.open("Page.vue", page);
  await client.edit("Page.vue", unsaved);
  const edit = await rename();
  expect(applied(edit, "Page.vue", unsaved)).toEqual({ version: 2, text: unsaved.replace("save", "store") });
  expect(applied(edit, "main.js", main)).toEqual({ version: null, text: main.replace("save", "store") });
});

test("a rename takes in changes on disk that nobody has reported", async () => {
  const { root, rename, applied } = await start();
  await rename();
  writeFiles(root, { "Page.vue": `\n\n${page}`, "late.html": page });
  const edit = await rename();
  expect(applied(edit, "Page.vue", `\n\n${page}`).text).toBe(`\n\n${page.replace("save", "store")}`);
  expect(applied(edit, "late.html", page).text).toBe(page.replace("save", "store"));
});

test("a rename is refused whole while a file in a legacy code page is closed", async () => {
  const text = `<p>Café</p>\n${page}`;
  const { client, rename, applied } = await start({ "Page.vue": Buffer.from(text, "latin1") });
  await expect(rename()).rejects.toThrow("Nothing was changed: Page.vue is not in UTF-8");
  await client.open("Page.vue", text);
  expect(applied(await rename(), "Page.vue", text).text).toBe(text.replace("save", "store"));
});

test("a fix in another file is worked out when it is chosen", async () => {
  const { client, offeredFix, applied } = await start();
  const action = await offeredFix();
  expect(action.edit).toBeUndefined();
  const unsaved = `// One more line.\n${main}`;
  await client.open("main.js", unsaved);
  const { edit } = await client.request("codeAction/resolve", action);
  expect(applied(edit, "main.js", unsaved)).toEqual({
    version: 1,
    text: expect.stringContaining(`${unsaved}ipcMain.handle("print", `),
  });
});

test("a fix is refused where its file has changed on disk, or its call has been edited", async () => {
  const { root, client, offeredFix } = await start();
  const action = await offeredFix();
  writeFiles(root, { "main.js": `\n${main}` });
  await expect(client.request("codeAction/resolve", action)).rejects.toThrow("main.js has just changed on disk");
  await client.open("caller.js", `\n${caller}`);
  await expect(client.request("codeAction/resolve", action)).rejects.toThrow("the fix no longer applies");
});
