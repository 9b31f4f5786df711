import { join } from "node:path";
import { expect, test } from "vitest";
import { out } from "../../../scripts/toolchain/paths.js";
import { useEditor } from "../driver/launch.js";

const editor = useEditor({
  shop: false,
  files: {
    "package.json": JSON.stringify({ name: "notes", devDependencies: { electron: "*" } }),
    "src/main.js": `const { ipcMain } = require("electron");

ipcMain.handle("file:read", (event, path) => path);
ipcMain.handle("file:save", (event, path, text) => text.length);
ipcMain.handle("version", () => "1.0");
ipcMain.on("window:close", () => {});
ipcMain.on("window:hide", () => {});
`,
    "src/preload.js": `const { ipcRenderer } = require("electron");

ipcRenderer.invoke("file:read", "a.txt");
ipcRenderer.invoke("version");
ipcRenderer.send("window:close");
ipcRenderer.send(process.env.CHANNEL);
ipcRenderer.invoke("file:duplicate", "a.txt");
`,
  },
});

test("the status item leads to a call that was not checked", async () => {
  await editor.open("src/main.js");
  await expect.poll(() => editor.statusItem.textContent()).toContain("5 names, 4/5 checked");
  await editor.statusItem.click();
  const list = editor.page.locator(".quick-input-widget:visible");
  await expect.poll(() => list.textContent()).toContain("4 calls checked, 1 not fully checked");
  await editor.screenshot(join(out, "editor-coverage.png"));
  await list.locator(".monaco-list-row", { hasText: "src/preload.js:6" }).click();
  await expect.poll(() => editor.selectedText()).toBe("process.env.CHANNEL");
});

test("the view groups names, lists their callers and can be filtered", async () => {
  await editor.open("src/main.js");
  await editor.command("callsight.registries.focus");
  await editor.page
    .locator(".pane-header.expanded")
    .first()
    .click({ position: { x: 10, y: 10 } });
  await editor.treeRow("ipcRenderer.invoke → ipcMain.handle").waitFor();
  expect(await editor.treeRow("file:save").textContent()).toContain("no callers");
  await editor.treeRow("file:read").locator(".monaco-tl-twistie").click();
  await editor.treeRow("src/preload.js:3").click();
  await expect.poll(() => editor.selectedText()).toBe('"file:read"');
  await editor.screenshot(join(out, "editor-registries.png"));

  const filtered = editor.command("callsight.filterRegistries");
  await editor.answer("part of a name", "WINDOW");
  await filtered;
  await expect.poll(() => editor.treeRow("file:save").count()).toBe(0);
  await editor.treeRow("window:hide").waitFor();
  await editor.command("callsight.clearRegistriesFilter");
  await editor.treeRow("file:save").waitFor();
});

test("Register shows what it wrote", async () => {
  await editor.open("src/preload.js");
  await editor.placeCursorAfter('"file:dup');
  await editor.chooseCodeAction('Register "file:duplicate" in src/main.js');
  await expect.poll(() => editor.selectedText()).toMatch(/^ipcMain\.handle\("file:duplicate".*\}\);$/s);
});
