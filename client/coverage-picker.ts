import { commands, type QuickPickItem, QuickPickItemKind, Uri, window, workspace } from "vscode";
import { type Coverage, type CoverageGap, coverageRequest } from "../server/protocol.js";
import type { LanguageServer } from "./language-server.js";
import { withoutIcons } from "./notification-text.js";
import { countText } from "./phrases.js";
import { openCommand, placeText } from "./places.js";
import { showOutputCommand } from "./status-item.js";

interface Choice extends QuickPickItem {
  readonly action?: { readonly command: string; readonly arguments?: unknown[] };
}

/** Lists what was not checked and why, and then what was. Choosing a row goes to its place. */
export async function showCoverage(server: LanguageServer): Promise<unknown> {
  const coverage: Coverage | null | undefined = await server.request<Coverage | null>(coverageRequest);
  if (!coverage) return commands.executeCommand(showOutputCommand);
  const { checked, unchecked, openings } = coverage;
  const choices: Choice[] = [
    ...section("Not fully checked", unchecked.map(gapChoice)),
    ...section("May register names that cannot be read", openings.map(gapChoice)),
    ...section("Checked", checked.map(fileChoice)),
    ...section("Callsight", [{ label: "$(output) Show Output", action: { command: showOutputCommand } }]),
  ];
  const total: number = checked.reduce((sum, { calls }) => sum + calls, 0);
  const choice: Choice | undefined = await window.showQuickPick(choices, {
    title: `Callsight: ${countText(total, "call")} checked, ${unchecked.length} not fully checked`,
    placeHolder: "Filter by file or reason",
    matchOnDetail: true,
  });
  return choice?.action && commands.executeCommand(choice.action.command, ...(choice.action.arguments ?? []));
}

function section(label: string, choices: readonly Choice[]): Choice[] {
  return choices.length === 0 ? [] : [{ label, kind: QuickPickItemKind.Separator }, ...choices];
}

function gapChoice({ location, reason }: CoverageGap): Choice {
  const label: string = `$(question) ${withoutIcons(placeText(location))}`;
  return { label, detail: withoutIcons(reason), action: openCommand(location) };
}

function fileChoice({ uri, calls }: Coverage["checked"][number]): Choice {
  const file: Uri = Uri.parse(uri);
  return {
    label: `$(check) ${withoutIcons(workspace.asRelativePath(file))}`,
    description: `${countText(calls, "call")} checked`,
    action: { command: "vscode.open", arguments: [file] },
  };
}
