import {
  type CancellationToken,
  type Connection,
  ErrorCodes,
  ResponseError,
  type ServerCapabilities,
} from "vscode-languageserver";
import { coverage } from "../features/coverage.js";
import { entryItems, registryItems } from "../features/registry-tree.js";
import { coverageRequest, entriesRequest, registriesRequest } from "../protocol.js";
import { canAsk } from "./run-command.js";
import type { Session } from "./session.js";

/** Serves the requests about the whole workspace: what was checked, and what is registered. */
export function serveOverview(connection: Connection, session: Session): ServerCapabilities {
  const answer = session.gate.hold(() => session.read(coverage));
  // The token comes last, with or without parameters before it.
  connection.onRequest(coverageRequest, (...args: unknown[]) => answer(undefined, args.at(-1) as CancellationToken));
  const registries = session.gate.hold(() => session.read(registryItems));
  const entries = session.gate.hold((registry: string) =>
    session.read((context) => entryItems(context, registry, { trusted: session.trusted, canAsk: canAsk(session) })),
  );
  connection.onRequest(
    registriesRequest,
    async (...args: unknown[]) => (await registries(undefined, args.at(-1) as CancellationToken)) ?? [],
  );
  connection.onRequest(entriesRequest, async (params: { registry?: unknown } | undefined, token: CancellationToken) => {
    if (typeof params?.registry !== "string") {
      throw new ResponseError(ErrorCodes.InvalidParams, `${entriesRequest} takes the id of a registry.`);
    }
    return (await entries(params.registry, token)) ?? [];
  });
  return {};
}
