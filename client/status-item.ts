import { type Disposable, StatusBarAlignment, type StatusBarItem, ThemeColor, window } from "vscode";
import type { Status } from "../server/protocol.js";
import { withoutIcons } from "./notification-text.js";
import { countText } from "./phrases.js";

export const showOutputCommand: string = "callsight.showOutput";
export const showCoverageCommand: string = "callsight.showCoverage";

interface Appearance {
  readonly text: string;
  readonly tooltip: string;
  readonly background?: ThemeColor;
}

export class StatusItem implements Disposable {
  private readonly item: StatusBarItem = window.createStatusBarItem("status", StatusBarAlignment.Right);

  constructor() {
    this.item.name = "Callsight";
  }

  show(status: Status): void {
    const appearance: Appearance = appearanceOf(status);
    this.item.command = status.state === "ready" ? showCoverageCommand : showOutputCommand;
    this.item.text = appearance.text;
    this.item.tooltip = status.message ?? appearance.tooltip;
    this.item.backgroundColor = appearance.background;
    // The extension starts in every JavaScript project, and most of them have no registry.
    if (status.state === "ready" && !hasNews(status)) this.item.hide();
    else this.item.show();
  }

  dispose(): void {
    this.item.dispose();
  }
}

function hasNews({ entries, hasOnlyCalls, summary }: Status): boolean {
  return entries > 0 || hasOnlyCalls === true || Boolean(summary?.caveats.length);
}

function readyAppearance({ entries, summary }: Status): Appearance {
  const names: string = countText(entries, "name");
  const invitation = "Click to see which calls were checked.";
  if (!summary) return { text: `$(symbol-method) Callsight: ${names}`, tooltip: `${names} registered. ${invitation}` };
  const { errors, warnings, checked, unchecked, caveats } = summary;
  const icon: string = caveats.length > 0 ? "$(question)" : "$(symbol-method)";
  const findings: string = errors + warnings > 0 ? ` $(error) ${errors} $(warning) ${warnings}` : "";
  const lines: string[] = [
    `${countText(errors, "error")} and ${countText(warnings, "warning")}. ${names} registered.`,
    `${countText(checked, "call")} checked, ${unchecked} unchecked.`,
    ...caveats.map(withoutIcons),
    invitation,
  ];
  return {
    text: `${icon} Callsight: ${names}, ${checked}/${checked + unchecked} checked${findings}`,
    tooltip: lines.join("\n"),
  };
}

function appearanceOf(status: Status): Appearance {
  switch (status.state) {
    case "indexing":
      return { text: "$(sync~spin) Callsight", tooltip: "Looking for registries" };
    case "ready":
      return readyAppearance(status);
    case "error":
      return {
        text: "$(error) Callsight",
        tooltip: "Something went wrong. Click for the output.",
        background: new ThemeColor("statusBarItem.errorBackground"),
      };
  }
}
