import type { CompletionItem, Connection, ServerCapabilities } from "vscode-languageserver";
import { completion, completionTriggers, resolveCompletion } from "../features/completion/completion.js";
import type { Session } from "./session.js";

export function serveCompletion(connection: Connection, session: Session): ServerCapabilities {
  connection.onCompletion(
    session.gate.hold(({ textDocument, position, context: request }) =>
      session.ask(textDocument.uri, position, (context, at) => completion(context, at, request?.triggerCharacter)),
    ),
  );
  const resolve = session.gate.hold((item: CompletionItem) =>
    session.read((context) => resolveCompletion(context, item)),
  );
  connection.onCompletionResolve(async (item, token) => (await resolve(item, token)) ?? item);
  return { completionProvider: { triggerCharacters: [...completionTriggers], resolveProvider: true } };
}
