import {
  type CancellationToken,
  type Connection,
  ErrorCodes,
  ResponseError,
  type ServerCapabilities,
} from "vscode-languageserver";
import { entryItems, registryItems } from "../features/registry-tree.js";
import { entriesRequest, registriesRequest, runPlanRequest, runStepRequest, writeTypesCommand } from "../protocol.js";
import { answerRunPlan, answerRunStep, canAsk, executeRun, runCommandsOf } from "./run-command.js";
import type { Session } from "./session.js";
import { canShowWritten, executeShowWritten, showWrittenCommand } from "./show-written.js";
import { executeWriteTypes } from "./typed-results.js";

export function serveRuns(connection: Connection, session: Session): ServerCapabilities {
  const commands: string[] = runCommandsOf(session);
  connection.onExecuteCommand(({ command, arguments: args }, token) => {
    if (command === writeTypesCommand) return executeWriteTypes(connection, session, args?.[0]);
    if (command === showWrittenCommand) return executeShowWritten(connection, session, args?.[0]);
    if (commands.includes(command)) return executeRun(connection, session, command, args?.[0], token);
    throw new ResponseError(ErrorCodes.InvalidParams, `Unknown command: ${command}`);
  });
  connection.onRequest(runStepRequest, (argument: unknown) => answerRunStep(session, argument));
  connection.onRequest(runPlanRequest, (argument: unknown) => answerRunPlan(session, argument));
  const registries = session.gate.hold(() => session.read(registryItems));
  const entries = session.gate.hold((registry: string) =>
    session.read((context) => entryItems(context, registry, { trusted: session.trusted, canAsk: canAsk(session) })),
  );
  // The token comes last, with or without parameters before it.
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
  const showing: string[] = canShowWritten(session) ? [showWrittenCommand] : [];
  return { executeCommandProvider: { commands: [...commands, writeTypesCommand, ...showing] } };
}
