import { type Dialect, methodsOn } from "../../sites/dialect.js";
import { usualNameKeys } from "../message-keys.js";

export const vscodeWebview: Dialect = {
  name: "vscode-webview",
  packages: ["vscode-webview"],
  globals: ["onDidReceiveMessage", "acquireVsCodeApi"],
  application: { manifest: "engines.vscode" },
  tables: {
    extension: { silent: true, nameKeys: usualNameKeys },
    page: { silent: true, nameKeys: usualNameKeys },
  },
  sites: [
    {
      role: "registration",
      table: "extension",
      callee: ["webview.onDidReceiveMessage", "onDidReceiveMessage"],
      handler: 0,
      compared: 0,
    },
    {
      role: "call",
      table: "extension",
      callee: methodsOn(["vscode", "acquireVsCodeApi()", "vscodeApi", "WebviewApi"], "postMessage"),
    },
    {
      role: "registration",
      table: "page",
      callee: ["addEventListener", "useEvent", "useEventListener"],
      when: { argument: 0, text: ["message"] },
      compared: "0.data",
    },
    { role: "call", table: "page", callee: "webview.postMessage" },
  ],
};
