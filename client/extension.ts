import { commands, type ExtensionContext, type LogOutputChannel, window, workspace } from "vscode";
import { debugCommand, runCommand } from "../server/protocol.js";
import { LanguageServer } from "./language-server.js";
import { RegistryTree } from "./registry-tree.js";
import { Runs } from "./run.js";
import { pickAndRun } from "./run-picker.js";
import { showCalls } from "./show-calls.js";
import { StatusItem, showOutputCommand } from "./status-item.js";

let server: LanguageServer | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const output: LogOutputChannel = window.createOutputChannel("Callsight", { log: true });
  const status: StatusItem = new StatusItem();
  const runs: Runs = new Runs(output, context.workspaceState);
  const started: LanguageServer = new LanguageServer(context.extensionPath, output, runs);
  server = started;

  context.subscriptions.push(
    output,
    status,
    runs,
    started.onStatus((current) => status.show(current)),
    new RegistryTree(started),
    commands.registerCommand("callsight.runFunction", () => pickAndRun(started, runCommand)),
    commands.registerCommand("callsight.debugFunction", () => pickAndRun(started, debugCommand)),
    commands.registerCommand("callsight.runLastAgain", () => started.runLastAgain()),
    commands.registerCommand("callsight.showCalls", showCalls),
    commands.registerCommand("callsight.restart", () => started.restart()),
    commands.registerCommand(showOutputCommand, () => output.show(true)),
    // The server learns about trust only when it starts.
    workspace.onDidGrantWorkspaceTrust(() => started.restart()),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("callsight")) await started.sendSettings();
    }),
  );
  await started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
