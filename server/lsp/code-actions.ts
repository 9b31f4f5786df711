import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Connection,
  type ServerCapabilities,
} from "vscode-languageserver";
import { quickFixes } from "../features/fixes/quick-fixes.js";
import { refactorings } from "../features/fixes/refactorings.js";
import { runActions } from "./run-command.js";
import type { Session } from "./session.js";

export function serveCodeActions(connection: Connection, session: Session): ServerCapabilities {
  // A client without literals takes only commands, which cannot carry an edit.
  const takesLiterals = session.capabilities.textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
  connection.onCodeAction(
    session.gate.hold((params) => [
      ...(takesLiterals ? editActions(session, params) : []),
      ...runActions(session, params),
    ]),
  );
  const codeActionKinds = [CodeActionKind.Empty, CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite];
  return { codeActionProvider: takesLiterals ? { codeActionKinds } : true };
}

function editActions(session: Session, { textDocument, range, context: asked }: CodeActionParams): CodeAction[] {
  const isWanted = (kind: string): boolean =>
    !asked?.only?.length || asked.only.some((each) => each === "" || `${kind}.`.startsWith(`${each}.`));
  const actions = session.ask(textDocument.uri, range.start, (context, at) => {
    const within = { file: at.file, start: at.offset, end: context.locator.offsetOf(at.file, range.end) };
    return [
      ...(isWanted(CodeActionKind.QuickFix) ? quickFixes(context, within) : []),
      ...(isWanted(CodeActionKind.RefactorRewrite) ? refactorings(context, at) : []),
    ];
  });
  return actions ?? [];
}
