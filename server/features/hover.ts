import type { Hover } from "vscode-languageserver";
import type { Entry, Remark } from "../analysis/index/records.js";
import type { EntryDescription } from "../analysis/signatures/describe.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { descriptionOf } from "../analysis/snapshot/snapshot.js";
import type { Place } from "../analysis/syntax/place.js";
import { keySource, literalOf } from "../analysis/syntax/source-text.js";
import { type Conversion, conversionAt, providedType } from "./argument-values.js";
import type { FeatureContext, FilePosition } from "./context.js";
import { gapAt } from "./coverage.js";
import { type Block, markup } from "./markup.js";
import { type NameAtPosition, nameAt } from "./names/name-at.js";

/** A site that stands for more entries than this is a dispatcher, and the rest are only counted. */
const mostEntries = 5;
const longestValue = 400;

/** On a name, what it stands for. On a constant argument, what it converts to. On an unchecked call, also why. */
export function hover({ snapshot, locator, markdown }: FeatureContext, at: FilePosition): Hover | undefined {
  const gap: Remark | undefined = gapAt(snapshot, at);
  const caveat: Block = { text: gap ? `Callsight did not fully check this call: ${gap.reason}.` : "" };
  const answer = (place: Place, blocks: readonly Block[]): Hover | undefined => {
    const contents = markup([...blocks, caveat], markdown);
    return contents && { contents, range: locator.rangeOf(place) };
  };
  const found: NameAtPosition | undefined = nameAt(snapshot, at.file, at.offset);
  if (found) return answer(found.place, nameBlocks(snapshot, found));
  const conversion: Conversion | undefined = conversionAt(snapshot, at.file, at.offset);
  if (conversion) return answer(conversion.place, conversionBlocks(snapshot, conversion));
  return gap && answer(gap.place, []);
}

/** The deprecation and the doc comment of an entry. */
export function proseOf({ deprecated, documentation }: EntryDescription): Block[] {
  return [{ text: deprecated === undefined ? "" : `Deprecated. ${deprecated}`.trim() }, { text: documentation }];
}

function nameBlocks(snapshot: Snapshot, { entries, occurrences: [{ site, name }] }: NameAtPosition): readonly Block[] {
  const builtIn = entries.length === 0 ? snapshot.codeOf(site.dialect).describeBuiltIn?.(site, name.text) : undefined;
  if (builtIn) return [{ code: builtIn.code }, { text: builtIn.text }];
  const more: number = entries.length - mostEntries;
  return [
    ...entries.slice(0, mostEntries).flatMap((entry) => entryBlocks(snapshot, entry)),
    { text: more > 0 ? `And ${more} more.` : "" },
  ];
}

function entryBlocks(snapshot: Snapshot, entry: Entry): Block[] {
  const description: EntryDescription = descriptionOf(snapshot, entry);
  const { signatures } = description;
  const type: string | undefined = providedType(snapshot, entry);
  const labels: string = signatures.map(({ label }) => label).join("\n");
  const parameters: string[] = signatures
    .flatMap((signature) => signature.parameters)
    .flatMap(({ name, documentation }) => (documentation ? [`${name}: ${documentation}`] : []));
  return [
    { code: labels || (type === undefined ? entry.name.text : `${entry.name.text}: ${type}`) },
    ...proseOf(description),
    ...[...new Set(parameters)].map((text) => ({ text })),
  ];
}

function conversionBlocks(snapshot: Snapshot, { entry, index, given, converted }: Conversion): Block[] {
  const parameters = descriptionOf(snapshot, entry).signatures[0]?.parameters ?? [];
  const parameter = parameters[Math.min(index, parameters.length - 1)];
  const [from, to] = [given, converted].map((value) => {
    const characters: string[] = [...valueText(value)];
    return characters.slice(0, longestValue).join("") + (characters.length > longestValue ? "…" : "");
  });
  return [{ code: `${parameter?.label ?? ""}\n${from} → ${to}`.trim() }, { text: parameter?.documentation ?? "" }];
}

/** Conversion also makes values that have no literal. */
function valueText(value: unknown): string {
  if (typeof value !== "object" || value === null) return literalOf(value);
  if (Array.isArray(value)) return `[${value.map(valueText).join(", ")}]`;
  if (value instanceof Date) return `new Date(${literalOf(value.toISOString())})`;
  if (value instanceof Map || value instanceof Set || value instanceof Uint8Array) {
    return `new ${value.constructor.name}(${valueText([...value])})`;
  }
  if (value instanceof URL) return `new URL(${literalOf(value.href)})`;
  if (value instanceof RegExp) return String(value);
  const fields: string[] = Object.entries(value).map(([key, field]) => `${keySource(key)}: ${valueText(field)}`);
  return fields.length === 0 ? "{}" : `{ ${fields.join(", ")} }`;
}
