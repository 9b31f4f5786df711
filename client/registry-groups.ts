import type { EntryItem } from "../server/protocol.js";
import { countText } from "./phrases.js";

/** The names of one registry that share a direction or a prefix. */
export interface Group {
  readonly kind: "direction" | "prefix";
  /** Tells the group from all others in the view. */
  readonly key: string;
  readonly label: string;
  readonly count: number;
  readonly isFolded: boolean;
  readonly children: (Group | EntryItem)[];
}

/** Among more names than this, the prefixes start folded and so give an overview. */
const mostNamesUnfolded: number = 30;
const noCallers: string = "no callers";

/** The rows under a registry. A level that would hold one group alone is left out. */
export function groupEntries(registry: string, entries: readonly EntryItem[]): (Group | EntryItem)[] {
  const directions: Map<string, EntryItem[]> = sortInto(entries, ({ direction }) => direction ?? "");
  if (directions.size < 2) return byPrefix(registry, entries);
  return [...directions]
    .sort(([a], [b]) => a.localeCompare(b, "en"))
    .map(([label, members]) => {
      const key: string = `${registry}\n${label}`;
      return {
        kind: "direction",
        key,
        label,
        count: members.length,
        isFolded: false,
        children: byPrefix(key, members),
      };
    });
}

/** A filter is a part of a name, in any case, or the words "no callers". */
export function matchesFilter(entry: EntryItem, filter: string): boolean {
  const wanted: string = filter.trim().toLowerCase();
  return entry.name.toLowerCase().includes(wanted) || (wanted === noCallers && entry.callers?.length === 0);
}

export function callersText({ callers, mayHaveUnseenCallers }: EntryItem): string {
  if (!callers) return "";
  if (callers.length === 0) return mayHaveUnseenCallers ? "no known callers" : noCallers;
  return countText(callers.length, "caller");
}

/** Names that all start alike, as an extension's commands do, are grouped by the segment after that. */
function byPrefix(parent: string, entries: readonly EntryItem[], shared: number = 0): (Group | EntryItem)[] {
  const prefixes: Map<string, EntryItem[]> = sortInto(entries, ({ name }) => {
    const rest: string = name.slice(shared);
    const segment: string | undefined = (/^.+?[.:/]+/.exec(rest) ?? /^.+?[-_]+/.exec(rest))?.[0];
    return segment === undefined ? "" : name.slice(0, shared) + segment;
  });
  return [...prefixes].flatMap(([label, members]): (Group | EntryItem)[] => {
    if (label === "" || members.length === 1) return members;
    if (prefixes.size === 1) return byPrefix(parent, members, label.length);
    const isFolded: boolean = entries.length > mostNamesUnfolded;
    return [{ kind: "prefix", key: `${parent}\n${label}`, label, count: members.length, isFolded, children: members }];
  });
}

function sortInto(entries: readonly EntryItem[], keyOf: (entry: EntryItem) => string): Map<string, EntryItem[]> {
  const groups: Map<string, EntryItem[]> = new Map();
  for (const entry of entries) {
    const key: string = keyOf(entry);
    const members: EntryItem[] = groups.get(key) ?? [];
    members.push(entry);
    groups.set(key, members);
  }
  return groups;
}
