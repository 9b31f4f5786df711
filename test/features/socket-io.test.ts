import { expect, test } from "vitest";
import { quickFixes } from "../../server/features/fixes/quick-fixes.js";
import { entryItems, registryItems } from "../../server/features/registry-tree.js";
import { rename } from "../../server/features/rename/rename.js";
import { contextOf, projectForTest, typeInto } from "./cursor.js";

const client = 'import { io } from "socket.io-client";\nconst socket = io();\n';
const server = (body: string): string =>
  `import { Server } from "socket.io";\nnew Server().on("connection", (socket) => ${body});\n`;

function renamed(serverBody: string, marked: string, newName: string): string {
  const project = projectForTest({ "server.ts": server(serverBody), "client.ts": "" });
  const at = typeInto(project, "client.ts", client + marked);
  return JSON.stringify(rename(contextOf(project), at, newName));
}

test("rename leaves the same name in the other direction alone", () => {
  const body = 'socket.on("chat", () => socket.emit("chat"))';
  const result = renamed(body, 'socket.on("chat", () => {});\nsocket.emit("‸chat");', "say");
  expect(result.match(/"newText":"say"/g)).toHaveLength(2);
});

test("the view tells the two directions apart", () => {
  const files = {
    "server.ts": server('socket.on("ask", () => {})'),
    "client.ts": `${client}socket.on("tell", () => {});`,
  };
  const context = contextOf(projectForTest(files));
  const entries = registryItems(context).flatMap(({ id }) =>
    entryItems(context, id, { trusted: false, canAsk: false }),
  );
  expect(entries.map(({ name, direction }) => `${name}: ${direction}`)).toEqual([
    "ask: client-side emit → server-side socket.on",
    "tell: server-side emit → client-side socket.on",
  ]);
});

test("rename refuses a reserved name, and the name that send implies", () => {
  expect(renamed('socket.on("chat", () => {})', 'socket.emit("‸chat");', "disconnect")).toContain("itself");
  const implied = renamed('socket.on("message", () => {})', 'socket.send(1);\nsocket.emit("‸message");', "say");
  expect(implied).toContain("pieced together");
});

test("no fix registers a listener on the socket that sends", () => {
  const project = projectForTest({ "server.ts": server('socket.on("chat", () => {})'), "client.ts": "" });
  const { file, offset } = typeInto(project, "client.ts", `${client}socket.emit("‸typing");`);
  const titles = quickFixes(contextOf(project), { file, start: offset, end: offset }).map(({ title }) => title);
  expect(titles).not.toEqual([]);
  expect(titles.filter((title) => title.startsWith("Register"))).toEqual([]);
});
