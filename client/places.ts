import { type Command, Uri, workspace } from "vscode";
import type { Location } from "../server/protocol.js";
import { toLocation } from "./show-calls.js";

/** Such as `src/main.ts:12`. */
export function placeText({ uri, range }: Location): string {
  return `${workspace.asRelativePath(Uri.parse(uri))}:${range.start.line + 1}`;
}

/** The command that opens a location and selects it. */
export function openCommand(location: Location): Command {
  const { uri, range } = toLocation(location);
  return { title: "Open", command: "vscode.open", arguments: [uri, { selection: range }] };
}
