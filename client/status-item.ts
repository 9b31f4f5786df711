import { type Disposable, StatusBarAlignment, type StatusBarItem, ThemeColor, window } from "vscode";
import type { Status } from "../server/protocol.js";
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
    if (status.state === "ready" && status.entries === 0 && !status.hasOnlyCalls) this.item.hide();
    else this.item.show();
  }

  dispose(): void {
    this.item.dispose();
  }
}

function appearanceOf(status: Status): Appearance {
  switch (status.state) {
    case "indexing":
      return { text: "$(sync~spin) Callsight", tooltip: "Looking for registries" };
    case "ready": {
      const names: string = countText(status.entries, "name");
      return {
        text: `$(symbol-method) Callsight: ${names}`,
        tooltip: `${names} registered. Click to see which calls were checked.`,
      };
    }
    case "error":
      return {
        text: "$(error) Callsight",
        tooltip: "Something went wrong. Click for the output.",
        background: new ThemeColor("statusBarItem.errorBackground"),
      };
  }
}
