import { type Command, Location, Range, Uri, workspace } from "vscode";
import type { Location as SentLocation } from "../server/protocol.js";

/** VS Code's form of a location that the server has sent. */
export function toLocation({ uri, range: { start, end } }: SentLocation): Location {
  return new Location(Uri.parse(uri), new Range(start.line, start.character, end.line, end.character));
}

/** Names a location by its file and line, as in `src/main.ts:12`. */
export function placeText({ uri, range }: SentLocation): string {
  return `${workspace.asRelativePath(Uri.parse(uri))}:${range.start.line + 1}`;
}

/** The command that opens a location and selects it. */
export function openCommand(location: SentLocation): Command {
  const { uri, range } = toLocation(location);
  return { title: "Open", command: "vscode.open", arguments: [uri, { selection: range }] };
}
