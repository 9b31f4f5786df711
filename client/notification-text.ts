const longest: number = 300;
const zeroWidthSpace: string = "\u200b";

/**
 * Makes text from the workspace fit a notification: one short line, with no links and no icons.
 * VS Code turns `[label](command:…)` into a link that runs the command, and has no escape for it.
 */
export function notificationText(text: string): string {
  const line: string = text.trim().replace(/\s+/g, (space) => (/[\r\n]/.test(space) ? " " : space));
  const shortened: string = line.length > longest ? `${line.slice(0, longest).replace(/[\ud800-\udbff]$/, "")}…` : line;
  return withoutIcons(shortened).replaceAll("](", `]${zeroWidthSpace}(`);
}

/** In a quick pick, an input box, a code lens and the status bar, VS Code draws `$(name)` as an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", `$${zeroWidthSpace}(`);
}
