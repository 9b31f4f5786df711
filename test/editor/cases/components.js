import { expect, test } from "vitest";
import { useEditor } from "../driver/launch.js";

const component = `<template>
  <button @click="keep">Keep</button>
</template>

<script setup>
import { ipcRenderer } from "electron";

const keep = () => ipcRenderer.invoke("note:keep", "text");
</script>
`;

const editor = useEditor({
  shop: false,
  settings: { "files.refactoring.autoSave": false },
  files: {
    "package.json": JSON.stringify({ name: "notes", devDependencies: { electron: "*" } }),
    "main.js": 'const { ipcMain } = require("electron");\n\nipcMain.handle("note:keep", (event, text) => text);\n',
    "Note.vue": component,
  },
});

test("a rename lands rightly in a component with unsaved text", async () => {
  await editor.open("Note.vue");
  await editor.placeCursorAfter('from "electron";');
  await editor.type("\nlet unsaved = 1;");
  const unsaved = component.replace('from "electron";', "$&\nlet unsaved = 1;");
  await expect.poll(() => editor.text()).toBe(unsaved);

  await editor.open("main.js");
  await expect.poll(() => editor.statusItem.textContent()).toContain("1");
  await editor.placeCursorAfter('"note:');
  await editor.startRename("note:store");
  await editor.press("Enter");
  await expect.poll(() => editor.text()).toContain('handle("note:store"');
  await editor.open("Note.vue");
  expect(await editor.text()).toBe(unsaved.replace("note:keep", "note:store"));
});
