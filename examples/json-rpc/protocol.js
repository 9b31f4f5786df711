import { RpcError } from "./methods.js";

const failure = (id, code, message) => ({ jsonrpc: "2.0", id, error: { code, message } });

function isRequest(message) {
  if (message?.jsonrpc !== "2.0" || typeof message.method !== "string") return false;
  const { id = null, params = [] } = message;
  return (id === null || ["string", "number"].includes(typeof id)) && typeof params === "object" && params !== null;
}

async function answerOne(registry, request, log) {
  if (!isRequest(request)) return failure(null, -32600, "Invalid Request");
  const { id, method, params } = request;
  const { ok, value, badCall, error } = await registry.tryCallJson(method, params);

  // An unexpected error may hold details of the server, so only the log gets it.
  if (!ok && !badCall && !(error instanceof RpcError)) log(`${method} failed: ${error}`);
  // A request without an id is a notification, which gets no answer.
  if (id === undefined) return undefined;
  if (ok) return { jsonrpc: "2.0", id, result: value ?? null };
  if (badCall) return failure(id, error.code === "unknown-name" ? -32601 : -32602, error.message);
  return error instanceof RpcError ? failure(id, error.code, error.message) : failure(id, -32603, "Internal error");
}

/** The answer to the text of a JSON-RPC 2.0 request or batch, or `undefined` where none is due. */
export async function answer(registry, text, log) {
  let message;
  try {
    message = JSON.parse(text);
  } catch {
    return failure(null, -32700, "Parse error");
  }
  if (!Array.isArray(message) || message.length === 0) return answerOne(registry, message, log);
  const answers = (await Promise.all(message.map((request) => answerOne(registry, request, log)))).filter(Boolean);
  return answers.length > 0 ? answers : undefined;
}
