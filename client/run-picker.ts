import { commands, type QuickPickItem, window, workspace } from "vscode";
import {
  debugCommand,
  type EntryItem,
  entriesRequest,
  type RegistryItem,
  type RunArgument,
  registriesRequest,
} from "../server/protocol.js";
import type { LanguageServer } from "./language-server.js";
import { withoutIcons } from "./notification-text.js";
import { parametersText } from "./phrases.js";
import { placeText } from "./places.js";

interface Choice extends QuickPickItem {
  readonly run: RunArgument;
}

const untrustedMessage: string = "Callsight runs no code in a workspace that is not trusted.";
const nothingToRun: string =
  "Callsight found no function that it can run. It runs those of its own library: install the callsight package, " +
  'make a registry with createRegistry(), and add a function to it: registry.register("greet", () => "Hello").';

/** Lets the user pick any function of the workspace that can be run, and gives it to the run or debug command. */
export async function pickAndRun(server: LanguageServer, command: string): Promise<unknown> {
  if (!workspace.isTrusted) return void window.showInformationMessage(untrustedMessage);
  const registries: RegistryItem[] = (await server.request<RegistryItem[]>(registriesRequest)) ?? [];
  const lists: Choice[][] = await Promise.all(
    registries.map(async (registry) => {
      const entries: EntryItem[] = (await server.request<EntryItem[]>(entriesRequest, { registry: registry.id })) ?? [];
      return entries.flatMap((entry) => choiceOf(entry, registries.length > 1 ? registryText(registry) : "") ?? []);
    }),
  );
  const choices: Choice[] = lists.flat();
  if (choices.length === 0) return void window.showInformationMessage(nothingToRun);
  const placeHolder: string = `The function to ${command === debugCommand ? "debug" : "run"}`;
  const choice: Choice | undefined = await window.showQuickPick(choices, { placeHolder, matchOnDetail: true });
  return choice && commands.executeCommand(command, choice.run);
}

/** Most registries are called `registry`, so the place where one is made tells it from the others. */
function registryText({ label, location }: RegistryItem): string {
  return location ? `${label} in ${placeText(location)}` : label;
}

function choiceOf({ name, signature, documentation, run }: EntryItem, registry: string): Choice | undefined {
  if (!run) return undefined;
  const detail: string = [registry, documentation.split("\n")[0]].filter(Boolean).join(" · ");
  const description: string = withoutIcons(parametersText(name, signature));
  return { label: withoutIcons(name), description, detail: withoutIcons(detail), run };
}
