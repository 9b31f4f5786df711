import type { IncomingMessage, ServerResponse } from "node:http";
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import { CallToolRequestSchema, ErrorCode, ListToolsRequestSchema, McpError } from "@modelcontextprotocol/sdk/types.js";
import { listTools } from "callsight/json-schema";
import { answer, api, mayCall, type User } from "./api.js";

/** Answers one request of the Model Context Protocol. There are no sessions, so each gets a server for its user. */
export async function serveMcp(user: User, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const server = new Server({ name: "parcels", version: "1.0.0" }, { capabilities: { tools: {} } });
  server.setRequestHandler(ListToolsRequestSchema, () => ({
    tools: listTools(api.list().filter(({ meta }) => mayCall(user, meta))),
  }));
  server.setRequestHandler(CallToolRequestSchema, async ({ params }) => {
    if (!api.has(params.name)) throw new McpError(ErrorCode.InvalidParams, `Unknown tool ${params.name}`);
    const { status, body } = await answer(user, params.name, params.arguments);
    return { isError: status !== 200, content: [{ type: "text", text: JSON.stringify(body) }] };
  });
  const transport = new StreamableHTTPServerTransport({ enableJsonResponse: true });
  response.on("close", () => void server.close());
  await server.connect(transport);
  await transport.handleRequest(request, response);
}
