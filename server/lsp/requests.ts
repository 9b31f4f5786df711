import { type Connection, ErrorCodes, ResponseError, type ServerCapabilities } from "vscode-languageserver";
import { completion, completionTriggers, resolveCompletion } from "../features/completion.js";
import { runCommand } from "./protocol.js";
import { executeRun, runActions } from "./run-command.js";
import type { Session } from "./session.js";

/** Connects each request to its feature. Returns the capabilities that this amounts to. */
export function serveRequests(connection: Connection, session: Session): ServerCapabilities {
  connection.onCompletion(({ textDocument, position }) => session.ask(textDocument.uri, position, completion));
  connection.onCompletionResolve((item) => resolveCompletion(session.context(), item));
  connection.onCodeAction((params) => runActions(session, params));
  connection.onExecuteCommand(({ command, arguments: args }, token) => {
    if (command !== runCommand) throw new ResponseError(ErrorCodes.InvalidParams, `Unknown command: ${command}`);
    return executeRun(connection, session, args?.[0], token);
  });

  return {
    completionProvider: { triggerCharacters: [...completionTriggers], resolveProvider: true },
    codeActionProvider: true,
    executeCommandProvider: { commands: [runCommand] },
  };
}
