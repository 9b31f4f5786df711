import { type SemanticTokens, SemanticTokensBuilder } from "vscode-languageserver";
import type { Place, Site } from "../analysis/model.js";
import { type ReferencePart, referenceParts } from "../analysis/queries/glance.js";
import type { FeatureContext } from "./context.js";
import { deprecationOf, entriesCalled } from "./deprecation.js";

const tokenTypes = ["function", "variable", "namespace", "keyword", "number", "property", "operator"] as const;
type TokenType = (typeof tokenTypes)[number];

export const legend = { tokenTypes: [...tokenTypes], tokenModifiers: ["declaration", "deprecated"] };
const [declarationBit, deprecatedBit] = [1, 2];

/** The tables whose entries are not functions. */
const tableTypes: ReadonlyMap<string, TokenType> = new Map([
  ["arguments", "variable"],
  ["objects", "namespace"],
]);
const partTypes: Readonly<Record<ReferencePart["kind"], TokenType>> = {
  option: "keyword",
  position: "number",
  value: "property",
  separator: "operator",
};

interface Token {
  readonly place: Place;
  readonly type: TokenType;
  readonly modifiers: number;
}

/** Tokens lie only inside strings, which the language's own server leaves alone. */
export function semanticTokens(context: FeatureContext, file: string, marksDeprecated: boolean): SemanticTokens {
  const { analysis, locator } = context;
  const tokens = analysis
    .sitesIn(file)
    .flatMap((site): Token[] => [
      ...nameTokens(context, site, marksDeprecated),
      ...referenceParts(analysis, site).map(({ kind, place }) => ({ place, type: partTypes[kind], modifiers: 0 })),
    ])
    .filter(({ place }) => place.file === file && place.start < place.end)
    .sort((a, b) => a.place.start - b.place.start);
  const builder = new SemanticTokensBuilder();
  let reached = 0;
  for (const { place, type, modifiers } of tokens) {
    const { start, end } = locator.rangeOf(place);
    // Not every client takes tokens that overlap or span lines.
    if (place.start < reached || start.line !== end.line) continue;
    reached = place.end;
    builder.push(start.line, start.character, place.end - place.start, tokenTypes.indexOf(type), modifiers);
  }
  return { data: builder.build().data };
}

function nameTokens({ analysis, locator }: FeatureContext, site: Site, marksDeprecated: boolean): Token[] {
  const text: string = locator.text(site.place.file);
  return site.names.flatMap((name) => {
    const place = site.embedded ? name.spelling : insideOfString(text, name.place);
    const entries = place ? entriesCalled(analysis, site, name) : [];
    if (!place || entries.length === 0) return [];
    const isDeprecated = marksDeprecated && deprecationOf(analysis, entries) !== undefined;
    const modifiers = (site.role === "registration" ? declarationBit : 0) | (isDeprecated ? deprecatedBit : 0);
    return [{ place, type: tableTypes.get(site.table) ?? "function", modifiers }];
  });
}

function insideOfString(text: string, { file, start, end }: Place): Place | undefined {
  const isOneString = /^(["'`])(?:(?!\1|\$\{)[^\\]|\\.)*\1$/.test(text.slice(start, end));
  return isOneString ? { file, start: start + 1, end: end - 1 } : undefined;
}
