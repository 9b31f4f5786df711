import { type Dialect, methodsOn } from "../../sites/dialect.js";

const listen = ["on", "once", "addListener", "prependListener", "prependOnceListener"];
const stopListening = ["off", "removeListener", "removeAllListeners"];
/** Each takes the messages of one page, frame or service worker, ahead of `ipcMain`. */
const scoped = [
  ...["webContents", "mainFrame", "frame", "serviceWorker", "ServiceWorkerMain"],
  ...["startWorkerForScope()", "getWorkerFromVersionID()"],
].map((owner) => `${owner}.ipc`);
const pages = [
  "webContents",
  "webFrameMain",
  "mainFrame",
  "senderFrame",
  "*.sender",
  "webContents.fromId()",
  "getFocusedWebContents()",
];
/** Node's `events.on` and `events.once`, and RxJS's `fromEvent`, listen to the emitter in their first argument. */
const emitterHelpers = ["on", "once", "fromEvent"];

export const electron: Dialect = {
  name: "electron",
  packages: ["electron", "@electron-toolkit/preload", "@electron/remote", "electron-better-ipc"],
  application: { text: ["app.whenReady", 'app.on("ready"', "app.on('ready'", 'app.once("ready"', "app.once('ready'"] },
  exposes: "exposeInMainWorld",
  lookalike: "ipc",
  injectedNames: ["e", "ev", "evt", "*event*"],
  receivers: {
    ipcMain: { from: ["electron#ipcMain", "electron#IpcMain"], passes: [{ methods: listen, kind: "event" }] },
    event: { from: ["electron#IpcMainEvent"] },
  },
  tables: {
    handlers: { unique: true, cloned: true, reply: "return" },
    main: { cloned: true, silent: true, reply: "0.returnValue" },
    renderer: { cloned: true, silent: true },
    host: { cloned: true, silent: true },
    // A call of electron-better-ipc that nothing answers stays pending.
    mainAnswers: { cloned: true, silent: true },
    rendererAnswers: { cloned: true, silent: true },
  },
  sites: [
    { role: "registration", table: "handlers", callee: ["ipcMain.handle", "ipcMain.handleOnce"], injected: 1 },
    {
      role: "registration",
      table: "handlers",
      callee: methodsOn(scoped, "handle", "handleOnce"),
      injected: 1,
      replace: true,
    },
    { role: "removal", table: "handlers", callee: "ipcMain.removeHandler" },
    { role: "call", table: "handlers", callee: "ipcRenderer.invoke", result: "promise" },

    { role: "registration", table: "main", callee: methodsOn(["ipcMain", ...scoped], ...listen), injected: 1 },
    { role: "removal", table: "main", callee: methodsOn(["ipcMain"], ...stopListening) },
    { role: "registration", table: "main", callee: emitterHelpers, when: { argument: 0, path: ["ipcMain"] }, name: 1 },
    {
      role: "registration",
      table: "main",
      callee: methodsOn(["*"], ...listen),
      when: { argument: 0, text: ["ipc-message"] },
      compared: 1,
      hears: ["send"],
    },
    {
      role: "registration",
      table: "main",
      callee: methodsOn(["*"], ...listen),
      when: { argument: 0, text: ["ipc-message-sync"] },
      compared: 1,
      hears: ["sendSync"],
    },
    { role: "call", table: "main", callee: ["ipcRenderer.send", "IpcRendererEvent.sender.send"] },
    { role: "call", table: "main", callee: "ipcRenderer.sendSync", waits: true },
    { role: "call", table: "main", callee: "ipcRenderer.postMessage", argumentLimit: 1 },
    { role: "mention", table: "main", callee: "ipcMain.emit", delivers: true },

    { role: "registration", table: "renderer", callee: methodsOn(["ipcRenderer"], ...listen), injected: 1 },
    {
      role: "registration",
      table: "renderer",
      callee: emitterHelpers,
      when: { argument: 0, path: ["ipcRenderer"] },
      name: 1,
    },
    { role: "removal", table: "renderer", callee: methodsOn(["ipcRenderer"], ...stopListening) },
    {
      role: "call",
      table: "renderer",
      callee: [
        ...methodsOn([...pages, "WebviewTag", "webview", "webviewRef.current"], "send"),
        ...methodsOn(["IpcMainEvent", "event", "evt", "e"], "reply"),
      ],
    },
    { role: "call", table: "renderer", receiver: ["event"], callee: "reply" },
    { role: "call", table: "renderer", callee: methodsOn(pages, "postMessage"), argumentLimit: 1 },
    { role: "call", table: "renderer", callee: ["ipcRenderer.sendTo", ...methodsOn(pages, "sendToFrame")], name: 1 },

    {
      role: "registration",
      table: "host",
      callee: "addEventListener",
      when: { argument: 0, text: ["ipc-message"] },
      compared: "0.channel",
    },
    { role: "call", table: "host", callee: "ipcRenderer.sendToHost" },

    { role: "registration", table: "mainAnswers", callee: "ipcMain.answerRenderer" },
    { role: "registration", table: "mainAnswers", callee: "ipcMain.answerRenderer", name: 1 },
    { role: "call", table: "mainAnswers", callee: "ipcRenderer.callMain", argumentLimit: 1 },
    { role: "registration", table: "rendererAnswers", callee: "ipcRenderer.answerMain" },
    { role: "call", table: "rendererAnswers", callee: "ipcMain.callRenderer", name: 1, argumentLimit: 1 },
    { role: "call", table: "rendererAnswers", callee: "ipcMain.callFocusedRenderer", argumentLimit: 1 },
  ],
};
