import { createHash, timingSafeEqual } from "node:crypto";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { createMethods } from "./methods.js";
import { answer } from "./protocol.js";

const MAX_BODY_BYTES = 1_000_000;
const { PORT = "4000", ADMIN_TOKEN } = process.env;
const registry = createMethods(console.error);

function isAdmin({ headers }) {
  const digest = (token) => createHash("sha256").update(token).digest();
  return Boolean(ADMIN_TOKEN) && timingSafeEqual(digest(headers.authorization ?? ""), digest(`Bearer ${ADMIN_TOKEN}`));
}

async function serve(request, response) {
  if (request.method !== "POST") return response.writeHead(405, { allow: "POST" }).end();
  // A web page cannot send this type to another origin unless that origin agrees.
  if (!request.headers["content-type"]?.startsWith("application/json")) return response.writeHead(415).end();
  if (!request.headers["content-length"]) return response.writeHead(411).end();
  if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) return response.writeHead(413).end();

  const view = registry.withContext({ isAdmin: isAdmin(request) });
  const reply = await answer(view, await text(request), console.error);
  if (reply === undefined) return response.writeHead(204).end();
  const body = JSON.stringify(reply);
  return response.writeHead(200, { "content-type": "application/json" }).end(body);
}

const server = createServer((request, response) =>
  serve(request, response).catch((error) => {
    console.error(error);
    response.writeHead(500).end();
  }),
);
server.listen(Number(PORT), "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}`));
