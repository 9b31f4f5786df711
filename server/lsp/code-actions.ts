import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Connection,
  LSPErrorCodes,
  ResponseError,
  type ServerCapabilities,
} from "vscode-languageserver";
import type { Fix } from "../features/fixes/fix.js";
import { quickFixes } from "../features/fixes/quick-fixes.js";
import { refactorings } from "../features/fixes/refactorings.js";
import { editForClient } from "./edits.js";
import { runActions } from "./run-command.js";
import type { Session } from "./session.js";
import { showingWritten } from "./show-written.js";
import { typesActions } from "./typed-results.js";

/** What an action that was sent without its edit carries, so that the same action can be found again. */
interface Offer extends Pick<CodeActionParams, "textDocument" | "range"> {
  readonly version: number | undefined;
  /** Tells apart the actions that have the same title. */
  readonly namesakesBefore: number;
}

export function serveCodeActions(connection: Connection, session: Session): ServerCapabilities {
  const announced = session.capabilities.textDocument?.codeAction;
  // A client without literals takes only commands, which cannot carry an edit.
  const takesLiterals = announced?.codeActionLiteralSupport !== undefined;
  const resolvesEdits =
    announced?.dataSupport === true && announced.resolveSupport?.properties.includes("edit") === true;
  connection.onCodeAction(
    session.gate.hold((params) => [
      ...(takesLiterals ? editActions(session, params, resolvesEdits) : []),
      ...runActions(session, params),
      ...typesActions(session, params),
    ]),
  );
  const resolve = session.gate.hold((action: CodeAction) => (action.data ? withEdit(session, action) : action));
  connection.onCodeActionResolve(async (action, token) => (await resolve(action, token)) ?? action);
  const codeActionKinds = [CodeActionKind.Empty, CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite];
  return { codeActionProvider: takesLiterals ? { codeActionKinds, resolveProvider: true } : true };
}

/**
 * An editor keeps the actions under its light bulb while other files are edited. So an edit of another file is worked
 * out only when the user chooses it, where the client allows that.
 */
function editActions(session: Session, params: CodeActionParams, resolvesEdits: boolean): CodeAction[] {
  const { textDocument, range, context } = params;
  const file = session.uris.pathOf(textDocument.uri);
  const fixes = fixesAt(session, params, context?.only ?? []);
  return fixes.flatMap(({ edit, written, ...offered }, index): CodeAction[] => {
    const action: CodeAction = { ...offered, ...showingWritten(session, written) };
    if (resolvesEdits && Object.keys(edit.changes ?? {}).some((uri) => session.uris.pathOf(uri) !== file)) {
      const namesakesBefore = fixes.slice(0, index).filter(({ title }) => title === action.title).length;
      const data: Offer = { textDocument, range, version: versionOf(session, textDocument.uri), namesakesBefore };
      return [{ ...action, data }];
    }
    const placed = editForClient(session, edit);
    return "refusal" in placed ? [] : [{ ...action, edit: placed }];
  });
}

function withEdit(session: Session, action: CodeAction): CodeAction {
  const offer: Offer = action.data;
  const isCurrent = versionOf(session, offer.textDocument.uri) === offer.version;
  const namesakes = isCurrent ? fixesAt(session, offer).filter(({ title }) => title === action.title) : [];
  const fix = namesakes[offer.namesakesBefore];
  const placed = fix
    ? editForClient(session, fix.edit)
    : { refusal: "Nothing was changed: the fix no longer applies." };
  if ("refusal" in placed) throw new ResponseError(LSPErrorCodes.RequestFailed, placed.refusal);
  return { ...action, edit: placed, ...showingWritten(session, fix?.written) };
}

function versionOf({ versions, uris }: Session, uri: string): number | undefined {
  return versions.get(uris.pathOf(uri) ?? uri);
}

function fixesAt(
  session: Session,
  { textDocument, range }: Pick<CodeActionParams, "textDocument" | "range">,
  kinds: readonly string[] = [],
): Fix[] {
  const isWanted = (kind: string): boolean =>
    kinds.length === 0 || kinds.some((each) => each === "" || `${kind}.`.startsWith(`${each}.`));
  const fixes = session.ask(textDocument.uri, range.start, (context, at) => {
    const within = { file: at.file, start: at.offset, end: context.locator.offsetOf(at.file, range.end) };
    return [
      ...(isWanted(CodeActionKind.QuickFix) ? quickFixes(context, within) : []),
      ...(isWanted(CodeActionKind.RefactorRewrite) ? refactorings(context, at) : []),
    ];
  });
  return fixes ?? [];
}
