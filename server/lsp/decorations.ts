import { type Connection, DiagnosticTag, type Position, type ServerCapabilities } from "vscode-languageserver";
import { codeLenses } from "../features/code-lenses.js";
import { inlayHints } from "../features/inlay-hints.js";
import { legend, semanticTokens } from "../features/semantic-tokens.js";
import { runCommandsAt } from "./run-command.js";
import type { Session } from "./session.js";

const top: Position = { line: 0, character: 0 };

/** What an editor shows in the text without being asked. Settings are read at each request, since they change. */
export function serveDecorations(connection: Connection, session: Session): ServerCapabilities {
  const strikesThrough = (): boolean => session.settings.deprecated?.strikeThrough !== false;

  connection.languages.inlayHint.on(
    session.gate.hold(({ textDocument, range }) => {
      const which = session.settings.inlayHints?.parameterNames;
      if (which === "off") return [];
      const hints = session.ask(textDocument.uri, range.start, (context, { file, offset }) => {
        const within = { file, start: offset, end: context.locator.offsetOf(file, range.end) };
        return inlayHints(context, within, which === "all" ? "all" : "constants");
      });
      return hints ?? [];
    }),
  );

  connection.onCodeLens(
    session.gate.hold(({ textDocument: { uri } }) => {
      const calls: boolean = session.settings.codeLens?.calls === true;
      const run: boolean = session.trusted && session.settings.codeLens?.run !== false;
      if (!calls && !run) return [];
      const showCalls = session.options.showsCalls ? "callsight.showCalls" : "";
      const options = {
        callsCommand: calls ? showCalls : undefined,
        runCommandsAt: run ? (position: Position) => runCommandsAt(session, uri, position) : undefined,
      };
      return session.ask(uri, top, (context, { file }) => codeLenses(context, file, options)) ?? [];
    }),
  );

  connection.languages.semanticTokens.on(
    session.gate.hold(({ textDocument: { uri } }) => {
      if (session.settings.semanticTokens?.enabled === false) return { data: [] };
      return (
        session.ask(uri, top, (context, { file }) => semanticTokens(context, file, strikesThrough())) ?? { data: [] }
      );
    }),
  );

  const supportedTags = session.capabilities.textDocument?.publishDiagnostics?.tagSupport?.valueSet ?? [];
  session.publisher.decorate({
    tags: () => supportedTags.filter((tag) => tag !== DiagnosticTag.Deprecated || strikesThrough()),
    outdated: () => requestRefresh(connection, session),
  });

  return { inlayHintProvider: true, codeLensProvider: {}, semanticTokensProvider: { legend, full: true } };
}

function requestRefresh(connection: Connection, { capabilities }: Session): void {
  for (const feature of ["inlayHint", "codeLens", "semanticTokens"] as const) {
    if (capabilities.workspace?.[feature]?.refreshSupport !== true) continue;
    // A client that fails to refresh catches up at the next edit.
    connection.sendRequest(`workspace/${feature}/refresh`).catch(() => undefined);
  }
}
