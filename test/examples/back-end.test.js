import { spawn } from "node:child_process";
import { once } from "node:events";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { root } from "../../scripts/toolchain/paths.js";
import { callsight } from "../cli/command-line.js";

let server;
let address;

beforeAll(async () => {
  server = spawn(process.execPath, ["--import", "callsight/register", "examples/back-end/server.ts"], {
    cwd: root,
    env: { ...process.env, PORT: "0", CLERK_TOKEN: "clerk", ADMIN_TOKEN: "admin" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [printed] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  address = new URL(String(printed).trim());
});
afterAll(() => server.kill());

test("it checks clean", () => {
  expect(callsight(root, "check", "examples/back-end")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^No errors\. Found 3 registrations/),
  });
});

const headersFor = (token) => ({ authorization: `Bearer ${token}` });
const parcel = { to: "ada@example.org", due: "2030-01-31T12:00:00.000Z" };

async function post(token, name, json) {
  const request = { method: "POST", headers: headersFor(token), body: JSON.stringify(json) };
  const response = await fetch(new URL(name, address), request);
  return { status: response.status, body: JSON.parse((await response.text()) || "null") };
}

async function connect(token) {
  const client = new Client({ name: "test", version: "1.0.0" });
  onTestFinished(() => client.close());
  const requestInit = { headers: headersFor(token) };
  await client.connect(new StreamableHTTPClientTransport(new URL("mcp", address), { requestInit }));
  const call = async (name, args) => {
    const { isError, content } = await client.callTool({ name, arguments: args });
    return { isError, body: JSON.parse(content[0].text) };
  };
  return { call, tools: async () => (await client.listTools()).tools };
}

test("a parcel that is sent over HTTP is found over MCP", async () => {
  const { status, body } = await post("clerk", "parcel.send", parcel);
  expect([status, body]).toEqual([200, { ...parcel, id: expect.any(Number), sender: "Clerk" }]);
  expect(await (await connect("clerk")).call("parcel.find", { id: body.id })).toEqual({ isError: false, body });
});

test("tools are listed with their docs and limits", async () => {
  expect(await (await connect("clerk")).tools()).toMatchObject([
    {
      name: "parcel.send",
      description: "Books a parcel.",
      inputSchema: { properties: { to: { format: "email" }, due: { format: "date-time" } }, required: ["to", "due"] },
    },
    { name: "parcel.find", inputSchema: { properties: { id: { type: "integer", minimum: 1 } } } },
  ]);
});

test("meta decides who may call, on both ways in", async () => {
  const [clerk, admin] = [await connect("clerk"), await connect("admin")];
  expect((await post("stranger", "parcel.find", { id: 1 })).status).toBe(401);
  expect((await post("clerk", "parcel.purge", {})).status).toBe(403);
  expect(await clerk.call("parcel.purge")).toEqual({
    isError: true,
    body: { message: "You may not call parcel.purge." },
  });
  expect((await admin.tools()).map(({ name }) => name)).toContain("parcel.purge");
  expect((await admin.call("parcel.purge")).isError).toBe(false);
  expect(await post("admin", "parcel.find", { id: 1 })).toEqual({
    status: 404,
    body: { message: "There is no parcel 1." },
  });
});

test("a bad call is answered with every issue, and without its values", async () => {
  const bad = { to: "hunter2", due: 5 };
  const { status, body } = await post("clerk", "parcel.send", bad);
  expect([status, body.issues.map(({ path }) => path)]).toEqual([400, [["to"], ["due"]]]);
  expect(JSON.stringify(body)).not.toContain("hunter2");
  const { call } = await connect("clerk");
  expect(await call("parcel.send", bad)).toEqual({ isError: true, body });
  expect((await call("parcel.find", { id: true })).body.code).toBe("argument-type");
  await expect(call("parcel.fnd")).rejects.toMatchObject({ code: -32602 });
  expect((await post("clerk", "parcel.fnd", {})).status).toBe(404);
});
