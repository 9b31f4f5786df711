import type { CodeLens, Command, Position } from "vscode-languageserver";
import type { Entry } from "../analysis/index/records.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import type { Place } from "../analysis/syntax/place.js";
import { escapeForQuote } from "../analysis/syntax/source-text.js";
import { callersOf } from "./callers.js";
import type { FeatureContext } from "./context.js";

export interface LensOptions {
  /** The client's command that shows locations, or `""` for a count alone. Without it, calls have no lens. */
  readonly callsCommand: string | undefined;
  readonly runCommandsAt: ((position: Position) => Command[]) | undefined;
}

/** A loop that registers more names than this would bury its line under lenses. */
const mostNamesAtOnePlace = 5;

/** The entries that a file registers, each with the names in the workspace that rely on it. */
function entriesWithCalls(snapshot: Snapshot, file: string, findsCalls: boolean): { entry: Entry; calls: Place[] }[] {
  const { names } = snapshot;
  const index = snapshot.names.indexOf(file);
  return (index ? names.entriesIn(index) : []).flatMap((entry: Entry) => {
    const view = names.viewOf(entry.site);
    if (!view || entry.site.isRelayed) return [];
    return [{ entry, calls: findsCalls ? callersOf(snapshot, entry) : [] }];
  });
}

export function codeLenses({ snapshot, locator }: FeatureContext, file: string, options: LensOptions): CodeLens[] {
  const { callsCommand, runCommandsAt } = options;
  const byPlace = new Map<number, ReturnType<typeof entriesWithCalls>>();
  for (const each of entriesWithCalls(snapshot, file, callsCommand !== undefined)) {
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
    // Where the place has one function, each command appears once, and the verb that opens its title is enough.
    const isOneFunction: boolean = new Set(runs.map(({ command }) => command)).size === runs.length;
    const titled = isOneFunction ? runs.map((run) => ({ ...run, title: run.title.replace(/ .*/s, "") })) : runs;
    return [...counts, ...titled].map((command) => ({ range, command }));
  });
}
