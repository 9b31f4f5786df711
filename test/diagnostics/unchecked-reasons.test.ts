import { describe, expect, test } from "vitest";
import { checkPath } from "../../server/cli/check-result.js";
import { projectForTest } from "../features/cursor.js";

function checked(files: Record<string, string>) {
  const { workspace, root } = projectForTest(files);
  const { calls, unchecked } = checkPath(workspace, root, root);
  return { calls, reasons: unchecked.map(({ reason }) => reason) };
}

describe("a string that equals a registered name", () => {
  const reasonsFor = (code: string) =>
    checked({
      "main.js": `import { ipcMain } from "electron";
ipcMain.on("restartApp", () => {});
ipcMain.on("view:act", (event, method) => method);`,
      "page.js": `import { ipcRenderer } from "electron";\nimport * as library from "library";\n${code}`,
    }).reasons;

  test.each([
    'document.getElementById("restartApp");',
    'localStorage.getItem("restartApp");',
    'library.translate("restartApp");',
    'new library.Collection("restartApp");',
    'const byId = (id) => document.getElementById(id);\nbyId("restartApp");',
    'function sendStatistics(what) { library.counts[what]++; }\nsendStatistics("restartApp");',
    'function callView(method) { ipcRenderer.send("view:act", { method }); }\ncallView("restartApp");',
    'const views = { call(method) { ipcRenderer.send("view:act", { method }); } };\nlibrary.use(views);\nviews.call("restartApp");',
    "library.page(`<script>document.getElementById('restartApp')</script>`);",
  ])("is no call in %s", (code) => expect(reasonsFor(code)).toEqual([]));

  test.each([
    'library.callBackend("restartApp");',
    'window.bridge.request("restartApp");',
    'library.dispatch({ channel: "restartApp" });',
    'const tell = (what) => library.sendToHost(what);\ntell("restartApp");',
    'class Item { constructor(id) { this.command = { command: id }; } }\nnew Item("restartApp");',
    "library.page(`<script>bridge.send('restartApp')</script>`);",
  ])("may be a call in %s", (code) =>
    expect(reasonsFor(code)).toEqual(['"restartApp" is passed to a call that is not followed']),
  );
});

describe("VS Code's own commands", () => {
  const extension = (code: string) =>
    checked({
      "package.json": JSON.stringify({
        name: "notes",
        engines: { vscode: "^1.100.0" },
        contributes: { views: { explorer: [{ id: "notesView" }] } },
      }),
      "main.js": `import { commands } from "vscode";\ncommands.registerCommand("notes.open", () => {});\n${code}`,
    });

  test.each([
    'commands.executeCommand("workbench.action.files.save");',
    'commands.executeCommand("notesView.focus");',
    'commands.executeCommand("setContext", "notes.ready", true);',
    'const open = (uri) => commands.executeCommand("vscode.open", uri);\nopen(1);',
  ])("are not counted in %s", (code) => expect(extension(code)).toEqual({ calls: 0, reasons: [] }));

  test("leave the other names of a call to be counted", () => {
    expect(extension('commands.executeCommand(Math.random() ? "undo" : "notes.open");').calls).toBe(1);
    expect(extension('commands.executeCommand(Math.random() ? "undo" : "other.open");').reasons).toHaveLength(1);
    expect(extension('commands.executeCommand(Math.random() ? "undo" : String(Date.now()));').reasons).toEqual([
      "the name is computed",
    ]);
  });
});

describe("the reason for a message", () => {
  const listener = 'chrome.runtime.onMessage.addListener((message) => { if (message.type === "save") save(); });';
  const reasonsFor = (code: string, worker = listener) =>
    checked({ "manifest.json": "{}", "worker.js": worker, "page.js": code }).reasons;

  test.each([
    ['{ action: "save" }', 'the message has no "type", which its listeners compare'],
    ['"save"', 'the message has no "type", which its listeners compare'],
    ["{ type: String(Math.random()) }", "the name is computed"],
    ['{ ...JSON.parse(""), action: "save" }', "the message cannot be read"],
    ['JSON.parse("")', "the message cannot be read"],
    ['Math.random() ? {} : JSON.parse("")', "the message cannot be read"],
    ["{ type: 3 }", "the name is missing or is not a string"],
  ])("%s is that %s", (message, reason) => {
    expect(reasonsFor(`chrome.runtime.sendMessage(${message});`)).toEqual([reason]);
  });

  test.each([
    ['{ type: "done", method }', "no listener for such messages was found"],
    ["{ done: true }", "the message has no key that names it"],
  ])("%s without a listener is that %s", (message, reason) => {
    const code = `export const done = (method) => chrome.runtime.sendMessage(${message});`;
    expect(reasonsFor(code, "chrome.runtime.onMessage;")).toEqual([reason]);
  });
});

test("a name that is left out is not computed", () => {
  const { reasons } = checked({
    "page.js": 'import { ipcRenderer } from "electron";\nconst ask = (a, name) => ipcRenderer.invoke(name);\nask(1);',
  });
  expect(reasons).toEqual(["the name is missing or is not a string"]);
});
