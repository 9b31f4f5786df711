import { createHash, timingSafeEqual } from "node:crypto";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { answer, type User } from "./api.js";
import { serveMcp } from "./mcp.js";

const MAX_BODY_BYTES = 1_000_000;
const { PORT = "4000", CLERK_TOKEN, ADMIN_TOKEN } = process.env;
const accounts: readonly (readonly [token: string | undefined, User])[] = [
  [CLERK_TOKEN, { name: "Clerk", roles: ["clerk"] }],
  [ADMIN_TOKEN, { name: "Admin", roles: ["clerk", "admin"] }],
];

function userOf({ headers }: IncomingMessage): User | undefined {
  const digest = (token: string): Buffer => createHash("sha256").update(token).digest();
  const given = digest(headers.authorization ?? "");
  return accounts.find(([token]) => token && timingSafeEqual(given, digest(`Bearer ${token}`)))?.[1];
}

async function serve(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
  const user = userOf(request);
  if (!user) return response.writeHead(401, { "www-authenticate": "Bearer" }).end();
  if (request.method !== "POST") return response.writeHead(405, { allow: "POST" }).end();
  if (!request.headers["content-length"]) return response.writeHead(411).end();
  if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) return response.writeHead(413).end();
  if (request.url === "/mcp") return serveMcp(user, request, response);

  const { status, body } = await answer(user, request.url?.slice(1) ?? "", (await text(request)) || undefined);
  const json = JSON.stringify(body);
  return response.writeHead(status, { "content-type": "application/json" }).end(json);
}

const server = createServer((request, response) =>
  serve(request, response).catch((error) => {
    console.error(error);
    if (!response.headersSent) response.writeHead(500);
    response.end();
  }),
);
server.listen(Number(PORT), "127.0.0.1", () =>
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`),
);
