import type { Middleware } from "vscode-languageclient/node";
import { withoutIcons } from "./notification-text.js";

/** The protocol calls these texts plain, but VS Code finds links or icons in them, and they hold users' names. */
export const plainTextMiddleware: Middleware = {
  async provideCodeLenses(document, token, next) {
    const lenses = await next(document, token);
    for (const { command } of lenses ?? []) if (command) command.title = withoutIcons(command.title);
    return lenses;
  },

  async provideWorkspaceSymbols(query, token, next) {
    const symbols = await next(query, token);
    for (const symbol of symbols ?? []) symbol.name = withoutIcons(symbol.name);
    return symbols;
  },
};
