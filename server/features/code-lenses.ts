import type { CodeLens, Command, Position } from "vscode-languageserver";
import { entriesWithCalls } from "../analysis/queries/glance.js";
import type { FeatureContext } from "./context.js";
import { escapeForQuote } from "./source-text.js";

export interface LensOptions {
  /** The client's command that shows locations, or `""` for a count alone. Without it, calls have no lens. */
  readonly callsCommand: string | undefined;
  readonly runCommandsAt: ((position: Position) => Command[]) | undefined;
}

/** A loop that registers more names than this would bury its line under lenses. */
const mostNamesAtOnePlace = 5;

export function codeLenses({ analysis, locator }: FeatureContext, file: string, options: LensOptions): CodeLens[] {
  const { callsCommand, runCommandsAt } = options;
  const byPlace = new Map<number, ReturnType<typeof entriesWithCalls>>();
  for (const each of entriesWithCalls(analysis, file)) {
    const { start } = each.entry.name.place;
    byPlace.set(start, [...(byPlace.get(start) ?? []), each]);
  }
  return [...byPlace.values()].flatMap((group) => {
    if (!group[0] || group.length > mostNamesAtOnePlace) return [];
    const range = locator.rangeOf(group[0].entry.name.place);
    const counts = group.flatMap(({ entry, calls }): Command[] => {
      if (callsCommand === undefined) return [];
      const subject = group.length > 1 ? `${escapeForQuote(entry.name.text, "")}: ` : "";
      const title = `${subject}${calls.length} ${calls.length === 1 ? "call" : "calls"}`;
      const shown = [locator.uriOf(file), range.start, calls.map((place) => locator.locationOf(place))];
      return [{ title, command: callsCommand, ...(callsCommand && { arguments: shown }) }];
    });
    const runs = runCommandsAt?.(range.start) ?? [];
    const titled = runs.length === 1 ? runs.map((run) => ({ ...run, title: "Run" })) : runs;
    return [...counts, ...titled].map((command) => ({ range, command }));
  });
}
