import { type Dialect, methodsOn } from "../index/dialect.js";

const listen = ["on", "once", "addListener", "prependListener", "prependOnceListener"];
const stopListening = ["off", "removeListener", "removeAllListeners"];
/** Each takes the messages of one page or frame, ahead of `ipcMain`. */
const scoped = ["webContents.ipc", "mainFrame.ipc", "frame.ipc"];
const pages = ["webContents", "webFrameMain", "mainFrame", "senderFrame", "*.sender"];

export const electron: Dialect = {
  name: "electron",
  packages: ["electron", "@electron-toolkit/preload", "@electron/remote"],
  application: { text: ["app.whenReady", 'app.on("ready"', "app.on('ready'", 'app.once("ready"', "app.once('ready'"] },
  exposes: "exposeInMainWorld",
  lookalike: "ipc",
  injectedNames: ["e", "ev", "evt", "*event*"],
  tables: { handlers: { unique: true, cloned: true }, main: { cloned: true }, renderer: { cloned: true } },
  sites: [
    { role: "registration", table: "handlers", callee: "ipcMain.handle", injected: 1 },
    {
      role: "registration",
      table: "handlers",
      callee: ["ipcMain.handleOnce", ...methodsOn(scoped, "handle", "handleOnce")],
      injected: 1,
      replace: true,
    },
    { role: "removal", table: "handlers", callee: "ipcMain.removeHandler" },
    { role: "call", table: "handlers", callee: "ipcRenderer.invoke" },

    { role: "registration", table: "main", callee: methodsOn(["ipcMain", ...scoped], ...listen), injected: 1 },
    { role: "removal", table: "main", callee: methodsOn(["ipcMain"], ...stopListening) },
    { role: "call", table: "main", callee: ["ipcRenderer.send", "ipcRenderer.sendSync"] },
    { role: "call", table: "main", callee: "ipcRenderer.postMessage", argumentLimit: 1 },
    { role: "mention", table: "main", callee: "ipcMain.emit" },

    { role: "registration", table: "renderer", callee: methodsOn(["ipcRenderer"], ...listen), injected: 1 },
    { role: "removal", table: "renderer", callee: methodsOn(["ipcRenderer"], ...stopListening) },
    {
      role: "call",
      table: "renderer",
      callee: [
        ...methodsOn([...pages, "WebviewTag"], "send"),
        ...methodsOn(["IpcMainEvent", "event", "evt", "e"], "reply"),
      ],
    },
    { role: "call", table: "renderer", callee: methodsOn(pages, "postMessage"), argumentLimit: 1 },
    { role: "call", table: "renderer", callee: ["ipcRenderer.sendTo", ...methodsOn(pages, "sendToFrame")], name: 1 },
  ],
};
