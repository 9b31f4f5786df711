import {
  type CompletionItem,
  CompletionItemKind,
  CompletionItemTag,
  type CompletionList,
  type Range,
} from "vscode-languageserver";
import type { Entry, Place, Site } from "../analysis/model.js";
import type { FeatureContext, FilePosition } from "./context.js";
import { markup } from "./markup.js";
import { escapeForQuote } from "./source-text.js";

/** Editors complete inside a string only on these: what opens a name, and what separates its parts. */
export const completionTriggers: readonly string[] = ['"', "'", "`", ".", "/", ":"];

/** Describing an entry may ask the checker, so a longer list leaves it to `resolveCompletion`. */
const mostDescribedAtOnce = 200;

interface StringToken {
  readonly content: Place;
  readonly quote: string;
  readonly terminated: boolean;
}

/** The registered names that the string at a position could be. Accepting one replaces the whole name. */
export function completion(context: FeatureContext, at: FilePosition): CompletionList | undefined {
  const { analysis, locator } = context;
  const token: StringToken | undefined = analysis.stringAt(at.file, at.offset);
  if (token === undefined || at.offset < token.content.start || at.offset > token.content.end) return undefined;
  const site: Site | undefined = analysis.siteAt(at.file, at.offset);
  if (site === undefined || site.role === "registration" || !spellsName(token, site)) return undefined;

  const entries: Map<string, Entry> = byName(analysis.entriesInReach(site));
  const text: string = locator.text(at.file);
  const { start, end } = token.content;
  const rest: string = text.slice(at.offset, end);
  // In `call("ma, "x")` the next argument's quote only seems to close the name.
  const closed: boolean = token.terminated && (entries.has(text.slice(start, end)) || !/[,)\r\n]/.test(rest));
  const nameEnd: number = closed ? end : at.offset + rest.search(/[\s,;()[\]{}"'`]|$/);
  const range: Range = locator.rangeOf({ file: at.file, start, end: nameEnd });
  if (range.start.line !== range.end.line) return undefined;

  const items: CompletionItem[] = [...entries].map(([name, entry]) => {
    const spelled: string = escapeForQuote(name, token.quote);
    const item: CompletionItem = {
      label: name,
      kind: CompletionItemKind.Function,
      filterText: spelled === name ? undefined : spelled,
      textEdit: { range, newText: closed ? spelled : spelled + token.quote },
    };
    return entries.size > mostDescribedAtOnce ? { ...item, data: at } : described(context, item, entry);
  });
  return { isIncomplete: false, items };
}

/** Adds the signature and documentation that a long list left out. */
export function resolveCompletion(context: FeatureContext, item: CompletionItem): CompletionItem {
  const { file, offset }: Partial<FilePosition> = item.data ?? {};
  if (typeof file !== "string" || typeof offset !== "number") return item;
  const site: Site | undefined = context.analysis.siteAt(file, offset);
  const entry: Entry | undefined = site && byName(context.analysis.entriesInReach(site)).get(item.label);
  return entry ? described(context, item, entry) : item;
}

/** Whether the string is a whole name, and not a piece of one or another argument. */
function spellsName({ content, terminated }: StringToken, site: Site): boolean {
  return [site.namePlace, ...site.names.map((name) => name.place)].some(
    ({ file, start, end }) =>
      file === content.file && start === content.start - 1 && (!terminated || end <= content.end + 1),
  );
}

function byName(entries: readonly Entry[]): Map<string, Entry> {
  return new Map(entries.map((entry) => [entry.name.text, entry]));
}

function described(context: FeatureContext, item: CompletionItem, entry: Entry): CompletionItem {
  const { signatures, documentation, deprecated } = context.analysis.describe(entry);
  const [first, ...overloads] = signatures.map((signature) => signature.label);
  return {
    ...item,
    detail: first,
    documentation: markup(
      [
        { code: overloads.join("\n") },
        { text: deprecated === undefined ? "" : `Deprecated. ${deprecated}`.trim() },
        { text: documentation },
      ],
      context.markdown,
    ),
    tags: deprecated === undefined ? undefined : [CompletionItemTag.Deprecated],
  };
}
