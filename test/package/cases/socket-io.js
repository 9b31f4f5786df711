import { test } from "vitest";
import { installedWith } from "../projects.js";
import { expectCalls } from "../real-calls.js";

const project = installedWith("socket.io@4", "socket.io-client@4", "typescript@5");

const server = `import { createServer } from "node:http";
import { Server } from "socket.io";
export const http = createServer();
const io = new Server(http);
io.on("connection", (socket) => {
  socket.on("shout", (text: string, done: (text: string) => void) => done(text.toUpperCase()));
  socket.on("echo", (count: number, done: (count: number) => void) => done(count));
  socket.on("when", (at: Date, done: (type: string) => void) => done(typeof at));
  socket.on("menu", () => ["soup"]);
});
io.of("/admin").on("connection", (socket) => socket.on("ban", (done: (text: string) => void) => done("banned")));
await new Promise<void>((resolve) => http.listen(0, "127.0.0.1", resolve));`;

const setUp = `import { Manager } from "socket.io-client";
import { http } from "./server.js";
const address = "http://127.0.0.1:" + (http.address() as any).port;
const manager = new Manager(address, {});
const socket = manager.socket("/");
const admin = manager.socket("/admin");
const retrying = new Manager(address, {}).socket("/", { retries: 1 });
const never = new Promise(() => {});`;

test("Socket.IO does with each call what Callsight says", () => {
  expectCalls(project, {
    dependencies: { "socket.io": "4", "socket.io-client": "4" },
    files: { "server.ts": server },
    setUp,
    calls: [
      ['socket.emitWithAck("shout", "hi")', "clean", 'answers "HI"'],
      ['socket.emitWithAck("shout", 7)', "error argument-type", "the listener throws a TypeError"],
      ['socket.emitWithAck("echo", "7")', "warning argument-type", 'answers "7"'],
      ['socket.emitWithAck("when", new Date())', "clean", 'answers "string"'],
      ['socket.emitWithAck("when", "2030-01-01")', "clean", 'answers "string"'],
      ['socket.emit("shout", "hi") && never', "error argument-count", "the listener throws a TypeError"],
      ['retrying.emit("shout", "hi") && never', "clean", "no answer"],
      ['socket.emitWithAck("menu")', "error argument-count", "no answer"],
      ['socket.emitWithAck("shuot", "hi")', "warning unknown-name", "no answer"],
      ['admin.emitWithAck("ban")', "clean", 'answers "banned"'],
      ['socket.emitWithAck("ban")', "warning unknown-name", "no answer"],
      ['socket.emit("disconnect")', "error unknown-name", 'fails: "disconnect" is a reserved event name'],
    ],
  });
});
