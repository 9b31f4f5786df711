import { commands, type QuickPickItem, window } from "vscode";
import {
  type EntryItem,
  entriesRequest,
  type RegistryItem,
  type RunArgument,
  registriesRequest,
  runCommand,
} from "../server/protocol.js";
import type { LanguageServer } from "./language-server.js";
import { parametersText, withoutIcons } from "./notification-text.js";

interface Choice extends QuickPickItem {
  readonly run: RunArgument;
}

/** Lets the user pick any function of the workspace that can be run, and runs it. */
export async function pickAndRun(server: LanguageServer): Promise<unknown> {
  const registries: RegistryItem[] = (await server.request<RegistryItem[]>(registriesRequest)) ?? [];
  const lists: Choice[][] = await Promise.all(
    registries.map(async ({ id, label }) => {
      const entries: EntryItem[] = (await server.request<EntryItem[]>(entriesRequest, { registry: id })) ?? [];
      return entries.flatMap((entry) => choiceOf(entry, registries.length > 1 ? label : "") ?? []);
    }),
  );
  const choices: Choice[] = lists.flat();
  if (choices.length === 0) return void window.showInformationMessage("Callsight found no function that it can run.");
  const choice: Choice | undefined = await window.showQuickPick(choices, { placeHolder: "The function to run" });
  return choice && commands.executeCommand(runCommand, choice.run);
}

function choiceOf({ name, signature, documentation, run }: EntryItem, registry: string): Choice | undefined {
  if (!run) return undefined;
  const detail: string = [registry, documentation.split("\n")[0]].filter(Boolean).join(" · ");
  const description: string = withoutIcons(parametersText(name, signature));
  return { label: withoutIcons(name), description, detail: withoutIcons(detail), run };
}
