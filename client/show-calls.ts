import { commands, Position, Uri } from "vscode";
import type { Location as SentLocation } from "../server/protocol.js";
import { toLocation } from "./places.js";

/** A lens carries plain JSON, which VS Code's own command does not take. */
export function showCalls(uri: string, at: SentLocation["range"]["start"], calls: SentLocation[]): Thenable<unknown> {
  const position: Position = new Position(at.line, at.character);
  return commands.executeCommand("editor.action.showReferences", Uri.parse(uri), position, calls.map(toLocation));
}
