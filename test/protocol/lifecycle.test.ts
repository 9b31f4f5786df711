import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { createMessageConnection } from "vscode-languageserver/node";
import { cliPath } from "../cli/command-line.js";
import { projectForTest } from "../features/cursor.js";
import { goodCall, registryText } from "./sample.js";

/** A server that has been sent nothing yet. */
function startServer(flags = ["--stdio"]) {
  const rootUri = pathToFileURL(projectForTest({ "registry.ts": registryText, "use.ts": goodCall }).root).href;
  const server = spawn(process.execPath, [cliPath, "lsp", ...flags]);
  const exited = once(server, "exit");
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  onTestFinished(async () => {
    connection.dispose();
    server.kill();
    await exited;
  });
  const textDocument = { uri: `${rootUri}/use.ts` };
  return {
    connection,
    textDocument,
    initialize: () => connection.sendRequest("initialize", { processId: null, rootUri, capabilities: {} }),
    hover: () => connection.sendRequest("textDocument/hover", { textDocument, position: { line: 1, character: 17 } }),
    exit: () => connection.sendNotification("exit").then(async () => (await exited)[0]),
  };
}

test.each([[["--stdio"]], [[]]])("with %j, each stage refuses what the protocol forbids in it", async (flags) => {
  const { connection, textDocument, initialize, hover, exit } = startServer(flags);
  await expect(hover()).rejects.toMatchObject({ code: -32002 });
  await expect(connection.sendRequest("initialize", {})).rejects.toMatchObject({ code: -32602 });
  // If this were not dropped, the file would be empty and have no hover.
  const opened = { ...textDocument, languageId: "typescript", version: 1, text: "" };
  await connection.sendNotification("textDocument/didOpen", { textDocument: opened });

  await initialize();
  await connection.sendNotification("initialized", {});
  await expect(initialize()).rejects.toMatchObject({ code: -32600 });
  await expect(connection.sendRequest("no/such")).rejects.toMatchObject({ code: -32601 });
  expect(JSON.stringify(await hover())).toContain("math.add");

  expect(await connection.sendRequest("shutdown")).toBeNull();
  for (const request of [hover, initialize, () => connection.sendRequest("shutdown")]) {
    await expect(request()).rejects.toMatchObject({ code: -32600 });
  }
  expect(await exit()).toBe(0);
});

test("a shutdown before initialize does not count", async () => {
  const { connection, exit } = startServer();
  await expect(connection.sendRequest("shutdown")).rejects.toMatchObject({ code: -32002 });
  expect(await exit()).toBe(1);
});

test("exit without shutdown ends with 1", async () => {
  const { initialize, exit } = startServer();
  await initialize();
  expect(await exit()).toBe(1);
});
