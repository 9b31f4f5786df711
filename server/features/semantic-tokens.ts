import { type SemanticTokens, SemanticTokensBuilder } from "vscode-languageserver";
import type { Site } from "../analysis/index/records.js";
import { tableOf } from "../analysis/sites/dialect.js";
import type { StringPart } from "../analysis/snapshot/dialect-code.js";
import type { Place } from "../analysis/syntax/place.js";
import type { FeatureContext } from "./context.js";
import { currentReport, gapOf } from "./coverage.js";
import { deprecationOf, entriesCalled } from "./deprecation.js";

const tokenTypes = ["function", "variable", "namespace", "keyword", "number", "property", "operator"] as const;
type TokenType = (typeof tokenTypes)[number];

export const legend = { tokenTypes: [...tokenTypes], tokenModifiers: ["declaration", "deprecated"] };
const [declarationBit, deprecatedBit] = [1, 2];

const entryTypes = { functions: "function", values: "variable", objects: "namespace" } as const;
const partTypes: Readonly<Record<StringPart["kind"], TokenType>> = {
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
  const { snapshot, locator } = context;
  const { unchecked } = currentReport(snapshot, file);
  const tokens = snapshot.names
    .allSitesIn(file)
    .flatMap((site): Token[] => [
      // A mark says that the call is checked, so the name in one that is not gets none.
      ...(gapOf(unchecked, site) ? [] : nameTokens(context, site, marksDeprecated)),
      ...(snapshot.codeOf(site.dialect).partsOf?.(snapshot, site) ?? []).map(({ kind, place }) => ({
        place,
        type: partTypes[kind],
        modifiers: 0,
      })),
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

function nameTokens({ snapshot, locator }: FeatureContext, site: Site, marksDeprecated: boolean): Token[] {
  const text: string = locator.text(site.place.file);
  return site.names.flatMap((name) => {
    const place = site.embedded ? name.spelling : insideOfString(text, name.place);
    const entries = place ? entriesCalled(snapshot, site, name) : [];
    if (!place || entries.length === 0) return [];
    const isDeprecated = marksDeprecated && deprecationOf(snapshot, entries) !== undefined;
    const modifiers = (site.role === "registration" ? declarationBit : 0) | (isDeprecated ? deprecatedBit : 0);
    return [{ place, type: entryTypes[tableOf(site).holds ?? "functions"], modifiers }];
  });
}

function insideOfString(text: string, { file, start, end }: Place): Place | undefined {
  const isOneString = /^(["'`])(?:(?!\1|\$\{)[^\\]|\\.)*\1$/.test(text.slice(start, end));
  return isOneString ? { file, start: start + 1, end: end - 1 } : undefined;
}
