import { join } from "node:path";
import { expect, test } from "vitest";
import { out } from "../../../scripts/toolchain/paths.js";
import { useEditor } from "../driver/launch.js";

const editor = useEditor({
  shop: false,
  files: {
    "package.json": JSON.stringify({ name: "notes", devDependencies: { electron: "*" } }),
    "main.ts": `import { ipcMain } from "electron";

ipcMain.handle("note:save", (_event, title: string) => title.trim());
`,
    "preload.js": `const { contextBridge, ipcRenderer } = require("electron");

contextBridge.exposeInMainWorld("api", {
  saveNote: (title) => ipcRenderer.invoke("note:save", title),
});
`,
    "Note.vue": `<script setup>
const save = () => window.api.saveNote(7);
</script>
`,
  },
});

test("a bridge's method is checked against its handler, and leads there", async () => {
  await editor.open("Note.vue");
  await expect.poll(() => editor.diagnosticCodes()).toEqual(["argument-type"]);
  await editor.placeCursorAfter("api.save");
  await editor.command("editor.action.showHover");
  await editor.screenshot(join(out, "editor-bridge.png"));
  await editor.command("editor.action.revealDefinition");
  await expect.poll(() => editor.text()).toContain('ipcMain.handle("note:save"');
});
