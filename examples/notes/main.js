import { join } from "node:path";
import { app, BrowserWindow, ipcMain } from "electron";

const notes = new Map();

/**
 * @param {import("electron").IpcMainInvokeEvent} _event
 * @param {string} title
 * @param {boolean} pinned
 */
function saveNote(_event, title, pinned) {
  notes.set(title, { title, pinned });
}

ipcMain.handle("note:save", saveNote);
ipcMain.handle("note:list", () => [...notes.values()]);

function createWindow() {
  ipcMain.handle("note:count", () => notes.size);
  const preload = join(import.meta.dirname, "preload.cjs");
  new BrowserWindow({ webPreferences: { preload } }).loadFile("index.html");
}

app.whenReady().then(createWindow);
app.on("activate", () => {
  if (BrowserWindow.getAllWindows().length === 0) createWindow();
});
