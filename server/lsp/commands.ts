import { type Connection, ErrorCodes, ResponseError, type ServerCapabilities } from "vscode-languageserver";
import { runPlanRequest, runStepRequest, showWrittenCommand, writeTypesCommand } from "../protocol.js";
import { answerRunPlan, answerRunStep, executeRun, runCommandsOf } from "./run-command.js";
import type { Session } from "./session.js";
import { canShowWritten, executeShowWritten } from "./show-written.js";
import { executeWriteTypes } from "./typed-results.js";

/** Serves the commands, and the requests that prepare a run. */
export function serveCommands(connection: Connection, session: Session): ServerCapabilities {
  const commands: string[] = runCommandsOf(session);
  connection.onExecuteCommand(({ command, arguments: args }, token) => {
    if (command === writeTypesCommand) return executeWriteTypes(connection, session, args?.[0]);
    if (command === showWrittenCommand) return executeShowWritten(connection, session, args?.[0]);
    if (commands.includes(command)) return executeRun(connection, session, command, args?.[0], token);
    throw new ResponseError(ErrorCodes.InvalidParams, `Unknown command: ${command}`);
  });
  connection.onRequest(runStepRequest, (argument: unknown) => answerRunStep(session, argument));
  connection.onRequest(runPlanRequest, (argument: unknown) => answerRunPlan(session, argument));
  const showing: string[] = canShowWritten(session) ? [showWrittenCommand] : [];
  return { executeCommandProvider: { commands: [...commands, writeTypesCommand, ...showing] } };
}
