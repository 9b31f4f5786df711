import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { memoryOf, tsc } from "./programs.js";

/** An editor with one open file. It takes diagnostics in the way that the server offers: pushed, or pulled. */
export async function openInEditor([program, ...args], folder, file, change = (text) => text) {
  const server = spawn(program, args, { cwd: folder, stdio: ["pipe", "pipe", "ignore"] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const uri = pathToFileURL(file).href;
  let document = TextDocument.create(uri, "typescript", 1, change(readFileSync(file, "utf8")));
  const lists = new Set();
  let onPublished;
  let onReady;
  const ready = new Promise((resolve) => {
    onReady = resolve;
  });
  connection.onRequest((method, params) =>
    method === "workspace/configuration" ? params.items.map(() => ({})) : null,
  );
  connection.onNotification("callsight/status", ({ state }) => state === "ready" && onReady());
  connection.onNotification("textDocument/publishDiagnostics", (params) => {
    if (params.uri !== uri || params.version !== document.version) return;
    lists.add(JSON.stringify(params.diagnostics));
    onPublished?.(params.diagnostics);
  });
  connection.listen();
  const { capabilities } = await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: pathToFileURL(folder).href,
    initializationOptions: { statusNotifications: true, compilerPath: tsc[0] },
    capabilities: {
      workspace: { configuration: true, didChangeWatchedFiles: { dynamicRegistration: true } },
      textDocument: {
        diagnostic: {},
        publishDiagnostics: { versionSupport: true },
        completion: { completionList: { itemDefaults: ["editRange", "data"] } },
      },
    },
  });
  const pulls = capabilities.diagnosticProvider !== undefined;
  connection.sendNotification("initialized", {});
  connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "typescript", version: 1, text: document.getText() },
  });

  return {
    /** The errors of the current version. Call it in the same turn as the edit. */
    async errors() {
      const all = pulls
        ? (await connection.sendRequest("textDocument/diagnostic", { textDocument: { uri } })).items
        : await new Promise((resolve) => {
            onPublished = resolve;
          });
      return all.filter(({ severity }) => severity === 1).map(({ range }) => document.getText(range));
    },
    /** Replaces the last match of some text, and returns the position where the new text starts. */
    replace(old, text) {
      const offset = document.getText().lastIndexOf(old);
      if (offset < 0) throw new Error(`The file lacks ${old}.`);
      const contentChanges = [
        { range: { start: document.positionAt(offset), end: document.positionAt(offset + old.length) }, text },
      ];
      document = TextDocument.update(document, contentChanges, document.version + 1);
      connection.sendNotification("textDocument/didChange", {
        textDocument: { uri, version: document.version },
        contentChanges,
      });
      return contentChanges[0].range.start;
    },
    text: () => document.getText(),
    reportChange(path, type) {
      connection.sendNotification("workspace/didChangeWatchedFiles", {
        changes: [{ uri: pathToFileURL(path).href, type }],
      });
    },
    async complete(position) {
      const answer = await connection.sendRequest("textDocument/completion", { textDocument: { uri }, position });
      return (answer?.items ?? answer ?? []).map(({ label }) => label);
    },
    /** Settles when the server has checked the whole project. One that is pulled checks only the open file. */
    idle: () => (pulls ? undefined : ready),
    /** How many different lists of diagnostics the server has pushed for the file. */
    publishedLists: () => lists.size,
    memory: () => memoryOf(server.pid),
    async close() {
      connection.dispose();
      server.kill();
      await once(server, "exit");
    },
  };
}
