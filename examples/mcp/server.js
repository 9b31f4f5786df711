import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { CallToolRequestSchema, ErrorCode, ListToolsRequestSchema, McpError } from "@modelcontextprotocol/sdk/types.js";
import { listTools } from "callsight/json-schema";
import { tools } from "./tools.js";

const server = new Server({ name: "books", version: "1.0.0" }, { capabilities: { tools: {} } });

server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: listTools(tools, { flatten: true }) }));

server.setRequestHandler(CallToolRequestSchema, async ({ params }, { signal }) => {
  const result = await tools.withContext({ signal }).tryCallJson(params.name, params.arguments);
  if (result.ok) return { content: [{ type: "text", text: JSON.stringify(result.value ?? null) }] };
  const { badCall, error } = result;
  if (badCall && error.code === "unknown-name") throw new McpError(ErrorCode.InvalidParams, error.message);
  // The model reads this text, and can mend its arguments by it.
  const text = `${badCall ? "Invalid arguments" : "The tool failed"}: ${error instanceof Error ? error.message : error}`;
  return { isError: true, content: [{ type: "text", text }] };
});

await server.connect(new StdioServerTransport());
