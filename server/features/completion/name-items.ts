import { type CompletionItem, CompletionItemKind, CompletionItemTag } from "vscode-languageserver";
import type { Entry } from "../../analysis/index/records.js";
import { descriptionOf } from "../../analysis/snapshot/snapshot.js";
import type { FeatureContext, FilePosition } from "../context.js";
import { proseOf } from "../hover.js";
import { markup } from "../markup.js";
import { type NamesOnOffer, namesOnOffer } from "./names.js";
import type { TypedString } from "./typed-string.js";

/** Describing an entry may ask the checker, so a longer list leaves it to `resolveCompletion`. */
const mostDescribedAtOnce = 200;

interface Segment {
  readonly entry: Entry | undefined;
  /** Whether a name ends with it. */
  readonly last: boolean;
  /** The separators that follow it in longer names. */
  readonly next: string;
}

/** The registered names that a string could be. A path is offered one segment at a time. */
export function nameItems(context: FeatureContext, at: FilePosition, typed: TypedString): CompletionItem[] | undefined {
  const offer: NamesOnOffer | undefined = namesOnOffer(context.snapshot, at.file, at.offset);
  if (!offer) return undefined;
  const { text, cursor } = typed;
  const { stretch } = offer;
  const nameStart: number = stretch ? cursor - (at.offset - stretch.start) : 0;
  const nameEnd: number = stretch ? cursor + (stretch.end - at.offset) : text.length;
  let start: number = cursor;
  while (start > nameStart && !offer.separators.includes(text.charAt(start - 1))) start--;
  const before: string = text.slice(nameStart, start);
  const segmentEnd: number = endOfSegment(text, cursor, offer.separators);
  const segments: Map<string, Segment> = segmentsAfter(before, offer);
  const isLong: boolean = segments.size - offer.fromHost.size > mostDescribedAtOnce;
  return [...segments].map(([label, { entry, last, next }]) => {
    const edit = typed.replace({ start, end: next ? segmentEnd : nameEnd, unfinished: !last }, label);
    const name: string = before + label;
    if (offer.fromHost.has(name)) {
      // After the application's own names.
      return { ...edit, kind: CompletionItemKind.Function, detail: "built in", sortText: `~${label}` };
    }
    if (!entry) {
      const detail: string = last ? name : [...next].map((separator) => `${name}${separator}…`).join(", ");
      return { ...edit, kind: CompletionItemKind.Module, detail };
    }
    const item: CompletionItem = { ...edit, kind: CompletionItemKind.Function };
    return isLong ? { ...item, data: { ...at, before } } : described(context, item, entry);
  });
}

/** Adds the signature and documentation that a long list left out. */
export function resolveCompletion(context: FeatureContext, item: CompletionItem): CompletionItem {
  const { file, offset, before } = item.data ?? {};
  if (typeof file !== "string" || typeof offset !== "number" || typeof before !== "string") return item;
  const entry: Entry | undefined = namesOnOffer(context.snapshot, file, offset)?.names.get(before + item.label);
  return entry ? described(context, item, entry) : item;
}

function endOfSegment(text: string, from: number, separators: string): number {
  let end: number = from;
  while (end < text.length && !separators.includes(text.charAt(end))) end++;
  return end;
}

function segmentsAfter(before: string, { names, separators }: NamesOnOffer): Map<string, Segment> {
  const segments: Map<string, Segment> = new Map();
  for (const [name, entry] of names) {
    if (!name.startsWith(before)) continue;
    const end: number = endOfSegment(name, before.length, separators);
    const label: string = name.slice(before.length, end);
    const known: Segment = segments.get(label) ?? { entry: undefined, last: false, next: "" };
    if (end === name.length) segments.set(label, { ...known, entry, last: true });
    else if (!known.next.includes(name.charAt(end))) segments.set(label, { ...known, next: known.next + name[end] });
  }
  return segments;
}

function described(context: FeatureContext, item: CompletionItem, entry: Entry): CompletionItem {
  const description = descriptionOf(context.snapshot, entry);
  const { signatures, deprecated } = description;
  const [first, ...overloads] = signatures.map((signature) => signature.label);
  return {
    ...item,
    detail: first,
    documentation: markup([{ code: overloads.join("\n") }, ...proseOf(description)], context.markdown),
    tags: deprecated === undefined ? undefined : [CompletionItemTag.Deprecated],
  };
}
