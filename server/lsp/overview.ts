import type { CancellationToken, Connection, ServerCapabilities } from "vscode-languageserver";
import { coverage } from "../features/coverage.js";
import { coverageRequest } from "../protocol.js";
import type { Session } from "./session.js";

/** Serves the account of what was checked in the workspace. */
export function serveOverview(connection: Connection, session: Session): ServerCapabilities {
  const answer = session.gate.hold(() => session.read(coverage));
  // The token comes last, with or without parameters before it.
  connection.onRequest(coverageRequest, (...args: unknown[]) => answer(undefined, args.at(-1) as CancellationToken));
  return {};
}
