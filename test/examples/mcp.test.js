import { fileURLToPath } from "node:url";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { afterAll, beforeAll, expect, test } from "vitest";

const client = new Client({ name: "test", version: "1.0.0" });
const program = fileURLToPath(new URL("../../examples/mcp/server.js", import.meta.url));

beforeAll(() =>
  client.connect(new StdioClientTransport({ command: process.execPath, args: [program], stderr: "ignore" })),
);
afterAll(() => client.close());

test("lists an object parameter by its keys, and another by its name", async () => {
  const { tools } = await client.listTools();
  expect(tools.map(({ name, inputSchema }) => [name, Object.keys(inputSchema.properties)])).toEqual([
    ["search_books", ["query", "limit"]],
    ["year_of", ["title"]],
  ]);
  expect(tools[0]).toMatchObject({ description: "Finds books by their title.", inputSchema: { required: ["query"] } });
});

test.each([
  ["search_books", { query: "m", limit: "1" }, [{ title: "Emma", year: 1815 }]],
  ["year_of", { title: "Middlemarch" }, 1871],
])("calls %s", async (name, args, value) => {
  expect(await client.callTool({ name, arguments: args })).toEqual({
    content: [{ type: "text", text: JSON.stringify(value) }],
  });
});

test.each([
  ["search_books", { query: "m", limt: 1 }, /^Invalid arguments: .*did you mean "limit"\?/],
  ["search_books", undefined, /^Invalid arguments: .*query/],
  ["year_of", { title: "Ulysses" }, /^The tool failed: No book/],
])("tells the model why %s with %j failed", async (name, args, text) => {
  expect(await client.callTool({ name, arguments: args })).toEqual({
    isError: true,
    content: [{ type: "text", text: expect.stringMatching(text) }],
  });
});

test("an unknown tool is an error of the protocol", async () => {
  await expect(client.callTool({ name: "search_book" })).rejects.toMatchObject({ code: -32602 });
});
