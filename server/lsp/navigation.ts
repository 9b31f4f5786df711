import {
  type Connection,
  LSPErrorCodes,
  type MarkupKind,
  MessageType,
  ResponseError,
  type ServerCapabilities,
} from "vscode-languageserver";
import type { FeatureContext } from "../features/context.js";
import { definition } from "../features/definition.js";
import { hover } from "../features/hover.js";
import { highlights, references } from "../features/references.js";
import { prepareRename, rename } from "../features/rename/rename.js";
import { type SignatureSupport, signatureHelp } from "../features/signature-help.js";
import { workspaceSymbols } from "../features/workspace-symbols.js";
import type { RenameTarget } from "../protocol.js";
import { editForClient, type RefusedEdit } from "./edits.js";
import type { Session } from "./session.js";
import { showMessage, withoutLinks } from "./status.js";
import { textFiles } from "./text-files.js";

/** Serves the requests that treat a name as a symbol. */
export function serveNavigation(connection: Connection, session: Session): ServerCapabilities {
  const announced = session.capabilities.textDocument;
  const signatures = announced?.signatureHelp?.signatureInformation;
  const support: SignatureSupport = {
    labelOffsets: signatures?.parameterInformation?.labelOffsetSupport === true,
    activeParameterPerSignature: signatures?.activeParameterSupport === true,
  };

  connection.onHover(
    session.gate.hold(({ textDocument: { uri }, position }) =>
      session.ask(uri, position, (context, at) => hover(showing(context, announced?.hover?.contentFormat), at)),
    ),
  );
  connection.onSignatureHelp(
    session.gate.hold(({ textDocument: { uri }, position }) =>
      session.ask(uri, position, (context, at) =>
        signatureHelp(showing(context, signatures?.documentationFormat), at, support),
      ),
    ),
  );
  connection.onDefinition(
    session.gate.hold(({ textDocument: { uri }, position }) => {
      const links = session.ask(uri, position, definition);
      if (announced?.definition?.linkSupport) return links;
      return links?.map((link) => ({ uri: link.targetUri, range: link.targetSelectionRange }));
    }),
  );
  connection.onReferences(
    session.gate.hold(({ textDocument: { uri }, position, context: wishes }) =>
      session.ask(uri, position, (context, at) => references(context, at, wishes?.includeDeclaration ?? true)),
    ),
  );
  connection.onDocumentHighlight(
    session.gate.hold(({ textDocument: { uri }, position }) => session.ask(uri, position, highlights)),
  );
  connection.onWorkspaceSymbol(
    session.gate.hold(({ query }) => session.read((context) => workspaceSymbols(context, query))),
  );
  connection.onPrepareRename(
    session.gate.hold(({ textDocument: { uri }, position }) =>
      unlessRefused<RenameTarget>(session.ask(uri, position, prepareRename)),
    ),
  );
  connection.onRenameRequest(
    session.gate.hold(({ textDocument: { uri }, position, newName }) => {
      // A change on disk may not have been reported yet, and it may hold one more spelling of the name.
      session.workspace.rescan();
      session.publisher.refresh();
      const renaming = unlessRefused(
        session.ask(uri, position, (context, at) => rename(context, at, newName, textFiles(session.workspace))),
      );
      const edit = renaming && unlessRefused(editForClient(session, renaming.edit, renaming.question));
      if (renaming?.warning) showMessage(connection, MessageType.Warning, withoutLinks(renaming.warning));
      return edit;
    }),
  );

  return {
    hoverProvider: true,
    signatureHelpProvider: { triggerCharacters: ["(", ","], retriggerCharacters: [")"] },
    definitionProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
    workspaceSymbolProvider: true,
    renameProvider: announced?.rename?.prepareSupport ? { prepareProvider: true } : true,
  };
}

/** A client announces Markdown for each kind of answer apart. */
function showing(context: FeatureContext, formats: readonly MarkupKind[] | undefined): FeatureContext {
  return { ...context, markdown: formats?.includes("markdown") ?? false };
}

function unlessRefused<Answer extends object>(answer: Answer | RefusedEdit | undefined): Answer | undefined {
  if (!answer || !("refusal" in answer)) return answer;
  throw new ResponseError(LSPErrorCodes.RequestFailed, answer.refusal, "target" in answer ? answer.target : undefined);
}
