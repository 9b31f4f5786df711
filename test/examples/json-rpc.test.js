import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { JSONRPCClient } from "json-rpc-2.0";
import { afterAll, beforeAll, expect, test, vi } from "vitest";

let server;
let url;
let log = "";

beforeAll(async () => {
  const program = fileURLToPath(new URL("../../examples/json-rpc/server.js", import.meta.url));
  server = spawn(process.execPath, [program], { env: { ...process.env, PORT: "0", ADMIN_TOKEN: "test" } });
  server.stderr.on("data", (chunk) => {
    log += chunk;
  });
  const failed = once(server, "exit").then(() => [undefined]);
  [url] = await Promise.race([once(createInterface(server.stdout), "line"), failed]);
  expect(url, log).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
});
afterAll(() => server.kill());

const post = (body, headers) =>
  fetch(url, { method: "POST", body, headers: { "content-type": "application/json", ...headers } });

const client = new JSONRPCClient(async (request, headers) => {
  const response = await post(JSON.stringify(request), headers);
  if (response.status === 200) client.receive(await response.json());
});

test("calls by position, by name and by the keys of an object, and logs the time", async () => {
  expect(await client.request("math.divide", [6, "3"])).toBe(2);
  expect(await client.request("math.divide", { divisor: 4, dividend: 2 })).toBe(0.5);
  expect(await client.request("notes.add", { text: "a" })).toMatchObject({ text: "a", pinned: false });
  await vi.waitFor(() => expect(log).toMatch(/^notes\.add took [\d.]+ ms$/m), 10_000);
});

test.each([
  ["math.divid", [], -32601, 'did you mean "math.divide"?'],
  ["math.divide", [1, "x"], -32602, "argument 2 (divisor)"],
  ["notes.add", { txt: "a" }, -32602, 'did you mean "text"?'],
  ["math.divide", [1, 0], -32603, "Internal error"],
  ["admin.clearNotes", [], -32001, "Not allowed"],
])("%s with %j fails with %i", async (method, params, code, message) => {
  await expect(client.request(method, params)).rejects.toMatchObject({
    code,
    message: expect.stringContaining(message),
  });
});

test("only the token opens an admin method", async () => {
  await client.request("notes.add", { text: "a" });
  await expect(client.request("admin.clearNotes", [], { authorization: "Bearer no" })).rejects.toThrow("Not allowed");
  expect(await client.request("notes.count")).toBeGreaterThan(0);
  expect(await client.request("admin.clearNotes", [], { authorization: "Bearer test" })).toBeNull();
  expect(await client.request("notes.count")).toBe(0);
});

test("answers a batch, but not a notification", async () => {
  const notification = { jsonrpc: "2.0", method: "math.divide", params: [4, 2] };
  const answers = await client.requestAdvanced([{ ...notification, id: "a" }, notification]);
  expect(answers).toEqual([{ jsonrpc: "2.0", id: "a", result: 2 }]);
  expect((await post(JSON.stringify(notification))).status).toBe(204);
});

test.each([
  ["{", -32700],
  ["[]", -32600],
  ["null", -32600],
  ['{"jsonrpc": "2.0", "id": 1, "method": "math.divide", "params": "[4, 2]"}', -32600],
])("refuses the body %s", async (body, code) => {
  expect(await (await post(body)).json()).toMatchObject({ id: null, error: { code } });
});
