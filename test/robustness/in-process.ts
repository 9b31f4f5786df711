import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { CancellationToken, type ClientCapabilities } from "vscode-languageserver";
import { serveRequests } from "../../server/lsp/requests.js";
import { Session } from "../../server/lsp/session.js";
import type { InitializationOptions } from "../../server/protocol.js";

/** A client that takes all that the server has. */
export const capabilities: ClientCapabilities = {
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    completion: { completionItem: { documentationFormat: ["markdown"] } },
    signatureHelp: {
      signatureInformation: { documentationFormat: ["markdown"], parameterInformation: { labelOffsetSupport: true } },
    },
    definition: { linkSupport: true },
    rename: { prepareSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } },
  },
};

export const initializationOptions: InitializationOptions = {
  asksForArguments: true,
  showsCalls: true,
  settings: { codeLens: { calls: true, run: true }, inlayHints: { parameterNames: "all" } },
};

/** The server's own handlers, called without a transport. */
export function serverInProcess(root: string) {
  const handlers = new Map();
  const record = (method, handler) => handlers.set(method, handler);
  const listeners = Object.entries(methodsOfListeners).map(([name, method]) => [name, (fn) => record(method, fn)]);
  const connection = {
    ...Object.fromEntries(listeners),
    onRequest: record,
    // The session publishes in the background, whenever a test leaves it the time.
    console,
    sendDiagnostics: async () => {},
    languages: {
      inlayHint: { on: (handler) => record("textDocument/inlayHint", handler) },
      semanticTokens: { on: (handler) => record("textDocument/semanticTokens/full", handler) },
    },
  };
  const rootUri = pathToFileURL(root).href;
  const session = new Session(connection, { processId: null, rootUri, capabilities, initializationOptions });
  onTestFinished(() => session.dispose());
  serveRequests(connection, session);
  return {
    session,
    methods: [...handlers.keys()],
    uri: (name: string) => `${rootUri}/${name}`,
    edit: (name: string, text: string) => session.workspace.setBuffer(`${root}/${name}`, text),
    request: async (method: string, params: object) => handlers.get(method)(params, CancellationToken.None),
  };
}

const methodsOfListeners = {
  onCompletion: "textDocument/completion",
  onCompletionResolve: "completionItem/resolve",
  onHover: "textDocument/hover",
  onSignatureHelp: "textDocument/signatureHelp",
  onDefinition: "textDocument/definition",
  onReferences: "textDocument/references",
  onDocumentHighlight: "textDocument/documentHighlight",
  onWorkspaceSymbol: "workspace/symbol",
  onPrepareRename: "textDocument/prepareRename",
  onRenameRequest: "textDocument/rename",
  onCodeAction: "textDocument/codeAction",
  onCodeActionResolve: "codeAction/resolve",
  onCodeLens: "textDocument/codeLens",
  onExecuteCommand: "workspace/executeCommand",
};
