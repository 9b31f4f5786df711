import { expect, test } from "vitest";
import { definition } from "../../server/features/definition.js";
import { references } from "../../server/features/references.js";
import { prepareRename } from "../../server/features/rename/rename.js";
import { contextOf, projectForTest, typeInto } from "./cursor.js";

const files = {
  "package.json": '{ "devDependencies": { "electron": "41" } }',
  "main.js": 'const { ipcMain } = require("electron");\nipcMain.handle("note:save", (event, text) => text);',
  "preload.js": `const { contextBridge, ipcRenderer } = require("electron");
contextBridge.exposeInMainWorld("api", { save: (text) => ipcRenderer.invoke("note:save", text) });`,
  "page.js": 'window.api.save("text");',
};
const nameOf = (uri: string) => uri.split("/").at(-1);

test("definition leads from a bridge's method to the handler, and rename is left to TypeScript", () => {
  const project = projectForTest(files);
  const at = typeInto(project, "page.js", files["page.js"].replace("save", "sa‸ve"));
  expect(definition(contextOf(project), at)?.map(({ targetUri }) => nameOf(targetUri))).toEqual(["main.js"]);
  expect(prepareRename(contextOf(project), at)).toBeUndefined();
});

test("references lead from a handler to the callers of the bridge's method", () => {
  const project = projectForTest(files);
  const at = typeInto(project, "main.js", files["main.js"].replace("note:", "note‸:"));
  const found = references(contextOf(project), at, false)?.map(({ uri }) => nameOf(uri));
  expect(found?.sort()).toEqual(["page.js", "preload.js"]);
});

test("a member that is passed without being called has a definition and is a reference", () => {
  const project = projectForTest({
    "main.js": 'require("electron").ipcMain.handle("bell:ring", () => true);\n',
    "preload.js": `const { contextBridge, ipcRenderer } = require("electron");
contextBridge.exposeInMainWorld("bell", { ring: () => ipcRenderer.invoke("bell:ring") });
`,
    "page.js": "",
  });
  const at = typeInto(project, "page.js", "setTimeout(window.bell.‸ring, 10);");
  const context = contextOf(project, false);
  const fileOf = (uri) => uri.split("/").at(-1);
  expect(definition(context, at).map(({ targetUri }) => fileOf(targetUri))).toContain("main.js");
  expect(
    references(context, at, true)
      .map(({ uri }) => fileOf(uri))
      .sort(),
  ).toEqual(["main.js", "page.js", "preload.js"]);
});
