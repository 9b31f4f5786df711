import { join } from "node:path";
import { expect, test } from "vitest";
import { out } from "../../../scripts/toolchain/paths.js";
import { useEditor } from "../driver/launch.js";

const component = `<template>
  <button @click="keep">Keep</button>
</template>

<script setup>
import { ipcRenderer } from "electron";

const keep = () => ipcRenderer.invoke("note:keep", "text");
</script>
`;

const typo = "ipcRenderer.invoke('note:kepe')";

const editor = useEditor({
  shop: false,
  settings: { "files.refactoring.autoSave": false },
  files: {
    "package.json": JSON.stringify({ name: "notes", devDependencies: { electron: "*" } }),
    "main.js":
      'const { ipcMain } = require("electron");\n\nipcMain.handle("note:keep", (event, text) => text);\nipcMain.handle("note:list", (event, text) => text);\n',
    "Note.vue": component,
    "Typo.vue": component.replace('"keep"', `"ipcRenderer.invoke('note:kepe', 'a')"`).replace("note:keep", "note:list"),
    "Typo.svelte": `<script>import { ipcRenderer } from "electron";</script>\n<p>{${typo}}</p>\n`,
    "Typo.astro": `---\nimport { ipcRenderer } from "electron";\n---\n<p>{${typo}}</p>\n`,
    "typo.html": `<script>const { ipcRenderer } = require("electron");</script>\n<p onclick="${typo}"></p>\n`,
  },
});

test("a template gets a squiggle and completion, and a name is renamed from it", async () => {
  await editor.open("Typo.vue");
  await expect.poll(() => editor.diagnosticCodes()).toEqual(["unknown-name"]);
  await expect.poll(() => editor.squiggles.count()).toBe(1);

  await editor.placeCursorAfter("'note:");
  await editor.command("editor.action.triggerSuggest");
  await expect.poll(() => editor.suggestions.allTextContents()).toEqual(["note:keep", "note:list"]);
  await editor.screenshot(join(out, "editor-components.png"));
  await editor.press("Escape");
  await editor.select("note:kepe");
  await editor.type("note:li");
  await editor.command("editor.action.triggerSuggest");
  await expect.poll(() => editor.suggestions.allTextContents()).toEqual(["note:list"]);
  await editor.press("Enter");
  await expect.poll(() => editor.text()).toContain(`"ipcRenderer.invoke('note:list', 'a')"`);
  await expect.poll(() => editor.diagnosticCodes()).toEqual([]);

  await editor.placeCursorAfter("'note:");
  await editor.startRename("note:all");
  await editor.press("Enter");
  await expect.poll(() => editor.text()).toContain(`"ipcRenderer.invoke('note:all', 'a')"`);
  expect(await editor.text()).toContain('invoke("note:all", "text")');
});

test.each(["Typo.svelte", "Typo.astro", "typo.html"])("the extension carries the parser for %s", async (file) => {
  await editor.open(file);
  await expect.poll(() => editor.diagnosticCodes()).toEqual(["unknown-name"]);
});

test("a rename lands rightly in a component with unsaved text", async () => {
  await editor.open("Note.vue");
  await editor.placeCursorAfter('from "electron";');
  await editor.type("\nlet unsaved = 1;");
  const unsaved = component.replace('from "electron";', "$&\nlet unsaved = 1;");
  await expect.poll(() => editor.text()).toBe(unsaved);

  await editor.open("main.js");
  await expect.poll(() => editor.statusItem.textContent()).toContain("2");
  await editor.placeCursorAfter('"note:');
  await editor.startRename("note:store");
  await editor.press("Enter");
  await expect.poll(() => editor.text()).toContain('handle("note:store"');
  await editor.open("Note.vue");
  expect(await editor.text()).toBe(unsaved.replace("note:keep", "note:store"));
});
