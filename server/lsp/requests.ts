import type { Connection, ServerCapabilities } from "vscode-languageserver";
import { serveCodeActions } from "./code-actions.js";
import { serveCommands } from "./commands.js";
import { serveCompletion } from "./completion.js";
import { serveDecorations } from "./decorations.js";
import { serveNavigation } from "./navigation.js";
import { serveOverview } from "./overview.js";
import type { Session } from "./session.js";

/** Connects each request to its feature. Returns the capabilities that this amounts to. */
export function serveRequests(connection: Connection, session: Session): ServerCapabilities {
  const areas = [serveCompletion, serveNavigation, serveCodeActions, serveDecorations, serveCommands, serveOverview];
  return Object.assign({}, ...areas.map((serve) => serve(connection, session)));
}
