import { type Command, type Connection, ErrorCodes, Location, ResponseError } from "vscode-languageserver";
import { showWrittenCommand } from "../protocol.js";
import type { Session } from "./session.js";

export function canShowWritten({ capabilities }: Session): boolean {
  return capabilities.window?.showDocument?.support === true;
}

/** The part of a code action that shows its result, for a client that can be asked to show a place. */
export function showingWritten(session: Session, written: Location | undefined): { command?: Command } {
  if (!written || !canShowWritten(session)) return {};
  return { command: { title: "Show what was written", command: showWrittenCommand, arguments: [written] } };
}

export async function executeShowWritten(connection: Connection, session: Session, written: unknown): Promise<null> {
  if (!Location.is(written) || session.uris.pathOf(written.uri) === undefined) {
    throw new ResponseError(ErrorCodes.InvalidParams, `${showWrittenCommand} takes a location in a file.`);
  }
  await connection.window.showDocument({ uri: written.uri, selection: written.range, takeFocus: true });
  return null;
}
