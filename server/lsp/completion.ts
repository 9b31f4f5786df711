import type { Connection, ServerCapabilities } from "vscode-languageserver";
import { completion, completionTriggers, resolveCompletion } from "../features/completion.js";
import type { Session } from "./session.js";

export function serveCompletion(connection: Connection, session: Session): ServerCapabilities {
  connection.onCompletion(({ textDocument, position, context: request }) =>
    session.ask(textDocument.uri, position, (context, at) => completion(context, at, request?.triggerCharacter)),
  );
  connection.onCompletionResolve((item) => resolveCompletion(session.context(), item));
  return { completionProvider: { triggerCharacters: [...completionTriggers], resolveProvider: true } };
}
