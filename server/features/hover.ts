import type { Hover } from "vscode-languageserver";
import type { Analysis } from "../analysis/analysis.js";
import type { Entry, EntryDescription, Place } from "../analysis/model.js";
import { type Conversion, conversionAt, providedType } from "../analysis/queries/argument-values.js";
import { type NameAtPosition, nameAt } from "../analysis/queries/name-at.js";
import type { FeatureContext, FilePosition } from "./context.js";
import { type Block, markup } from "./markup.js";
import { literalOf } from "./source-text.js";

/** A site that stands for more entries than this is a dispatcher, and the rest are only counted. */
const mostEntries = 5;
const longestValue = 400;

const builtInOptions: ReadonlyMap<string, readonly Block[]> = new Map([
  ["...", [{ code: "..." }, { text: "Spreads an iterable, or the values of an object, into separate arguments." }]],
  ["index", [{ code: "index=i,j" }, { text: "Picks values by position or key." }]],
]);

/** On a name, what it stands for. On a constant argument, what it converts to. */
export function hover({ analysis, locator, markdown }: FeatureContext, at: FilePosition): Hover | undefined {
  const answer = (place: Place, blocks: readonly Block[]): Hover | undefined => {
    const contents = markup(blocks, markdown);
    return contents && { contents, range: locator.rangeOf(place) };
  };
  const found: NameAtPosition | undefined = nameAt(analysis, at.file, at.offset);
  if (found) return answer(found.place, nameBlocks(analysis, found));
  const conversion: Conversion | undefined = conversionAt(analysis, at.file, at.offset);
  return conversion && answer(conversion.place, conversionBlocks(analysis, conversion));
}

/** The deprecation and the doc comment of an entry. */
export function proseOf({ deprecated, documentation }: EntryDescription): Block[] {
  return [{ text: deprecated === undefined ? "" : `Deprecated. ${deprecated}`.trim() }, { text: documentation }];
}

function nameBlocks(analysis: Analysis, { entries, occurrences: [{ site, name }] }: NameAtPosition): readonly Block[] {
  if (entries.length === 0) return (site.embedded && site.table === "options" && builtInOptions.get(name.text)) || [];
  const more: number = entries.length - mostEntries;
  return [
    ...entries.slice(0, mostEntries).flatMap((entry) => entryBlocks(analysis, entry)),
    { text: more > 0 ? `And ${more} more.` : "" },
  ];
}

function entryBlocks(analysis: Analysis, entry: Entry): Block[] {
  const description: EntryDescription = analysis.describe(entry);
  const { signatures } = description;
  const type: string | undefined = providedType(analysis, entry);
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

function conversionBlocks(analysis: Analysis, { entry, index, given, converted }: Conversion): Block[] {
  const parameters = analysis.describe(entry).signatures[0]?.parameters ?? [];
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
  const fields: string[] = Object.entries(value).map(
    ([key, field]) => `${/^[A-Za-z_$][\w$]*$/.test(key) ? key : literalOf(key)}: ${valueText(field)}`,
  );
  return fields.length === 0 ? "{}" : `{ ${fields.join(", ")} }`;
}
