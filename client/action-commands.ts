// VS Code keeps the arguments of a code action's command only as long as the list that offered it. It asks for a
// new list after a fix's own edit, and when diagnostics arrive while the menu is open, so the command may find them
// gone. A command without arguments needs nothing kept.

import { type CodeAction, type Command, commands, type Disposable } from "vscode";
import type { Middleware } from "vscode-languageclient/node";

/** How many commands stay registered. One list of actions has a few. */
const mostCommands: number = 100;

/** Gives the command of a code action a name of its own, under which it needs no arguments. */
export class ActionCommands implements Disposable {
  private readonly registrations: Disposable[] = [];
  private count: number = 0;

  readonly middleware: Middleware = {
    provideCodeActions: async (document, range, context, token, next) => {
      const actions = await next(document, range, context, token);
      for (const action of actions ?? []) this.bindArguments(action);
      return actions;
    },
    resolveCodeAction: async (item, token, next) => {
      const action = await next(item, token);
      if (action) this.bindArguments(action);
      return action;
    },
  };

  dispose(): void {
    for (const registration of this.registrations.splice(0)) registration.dispose();
  }

  private bindArguments(action: CodeAction | Command): void {
    const { command } = action;
    if (typeof command !== "object" || !command.arguments?.length) return;
    const name: string = `${command.command}.${++this.count}`;
    const run = (): unknown => commands.executeCommand(command.command, ...(command.arguments ?? []));
    this.registrations.push(commands.registerCommand(name, run));
    if (this.registrations.length > mostCommands) this.registrations.shift()?.dispose();
    action.command = { title: command.title, command: name };
  }
}
