import { type Connection, ErrorCodes, ResponseError, type ServerCapabilities } from "vscode-languageserver";
import { entryItems, registryItems } from "../features/registry-tree.js";
import { entriesRequest, registriesRequest, runCommand, runStepRequest } from "./protocol.js";
import { answerRunStep, canAsk, executeRun } from "./run-command.js";
import type { Session } from "./session.js";

export function serveRuns(connection: Connection, session: Session): ServerCapabilities {
  connection.onExecuteCommand(({ command, arguments: args }, token) => {
    if (command !== runCommand) throw new ResponseError(ErrorCodes.InvalidParams, `Unknown command: ${command}`);
    return executeRun(connection, session, args?.[0], token);
  });
  connection.onRequest(runStepRequest, (argument: unknown) => answerRunStep(session, argument));
  connection.onRequest(registriesRequest, () => (session.ended.aborted ? [] : registryItems(session.context())));
  connection.onRequest(entriesRequest, (params: { registry?: unknown } | undefined) => {
    if (typeof params?.registry !== "string") {
      throw new ResponseError(ErrorCodes.InvalidParams, `${entriesRequest} takes the id of a registry.`);
    }
    const runs = { trusted: session.trusted, canAsk: canAsk(session) };
    return session.ended.aborted ? [] : entryItems(session.context(), params.registry, runs);
  });
  return { executeCommandProvider: { commands: [runCommand] } };
}
