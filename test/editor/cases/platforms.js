import { join } from "node:path";
import { expect, test } from "vitest";
import { out } from "../../../scripts/toolchain/paths.js";
import { useEditor } from "../driver/launch.js";

const manifest = {
  name: "notes",
  publisher: "example",
  engines: { vscode: "^1.100.0" },
  contributes: {
    commands: [
      { command: "notes.open", title: "Open" },
      { command: "notes.archive", title: "Archive" },
    ],
  },
};

const editor = useEditor({
  shop: false,
  files: {
    ".vscodeignore": "desktop\n",
    "package.json": JSON.stringify(manifest, undefined, 2),
    "extension.js": 'const vscode = require("vscode");\n\nvscode.commands.registerCommand("notes.open", () => {});\n',
    "desktop/package.json": JSON.stringify({ name: "desktop", devDependencies: { electron: "*" } }),
    "desktop/main.js": `const { ipcMain } = require("electron");

ipcMain.handle("file:read", (event, path) => path);
ipcMain.handle("file:save", (event, path, text) => text.length);
`,
    "desktop/preload.js": 'const { ipcRenderer } = require("electron");\n\nipcRenderer.invoke("file:raed", "a.txt");\n',
  },
});

test("with nothing installed, an extension's package.json and an Electron project are checked", async () => {
  await editor.open("package.json");
  await expect
    .poll(() => editor.diagnostics())
    .toMatchObject([{ code: "unknown-name", text: expect.stringContaining("notes.archive") }]);
  await expect.poll(() => editor.squiggles.count()).toBe(1);

  await editor.command("workbench.action.newGroupRight");
  await editor.open("desktop/preload.js");
  await expect
    .poll(() => editor.diagnostics())
    .toMatchObject([{ code: "unknown-name", message: expect.stringContaining('"file:read"') }]);
  await expect.poll(() => editor.squiggles.count()).toBe(2);
  await editor.placeCursorAfter('"a.txt");');
  await editor.type('\nipcRenderer.invoke("');
  await expect.poll(() => editor.suggestions.allTextContents()).toEqual(["file:read", "file:save"]);
  await editor.screenshot(join(out, "editor-platforms.png"));
});
