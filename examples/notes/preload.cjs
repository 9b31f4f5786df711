const { contextBridge, ipcRenderer } = require("electron");

contextBridge.exposeInMainWorld("notes", {
  save: (title, pinned) => ipcRenderer.invoke("note:save", title, pinned),
  list: () => ipcRenderer.invoke("notes:list"),
  count: () => ipcRenderer.invoke("note:count"),
});
