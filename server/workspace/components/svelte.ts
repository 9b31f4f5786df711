import type { AST } from "svelte/compiler";
import { blocksIn, scriptsAmong, scriptsOnly } from "./blocks.js";
import { parserOf } from "./parsers.js";
import { namesInPattern, type Parts, type Span, scoped, type TemplatePart, withBlanks } from "./parts.js";

type Node = AST.Fragment["nodes"][number] | AST.RegularElement["attributes"][number];

export function svelteParts(text: string): Parts {
  const blocks = blocksIn(text);
  // The parser needs neither scripts nor styles, and would fail on one that is half typed or awaits a preprocessor.
  const markup = withBlanks(text, blocks);
  const { scripts, unread } = scriptsAmong(blocks);
  const code = scripts.map(({ start, end }) => text.slice(start, end)).join("\n");
  const assigned = wordsAfter(/\bexport\s+(?:let|var)\s+([^;\n]+)|\bexport\s*\{([^}]*)\}/g, code);
  const declared = new Set(wordsAfter(/\b(?:let|var)\s+([\w$]+)/g, code));
  const implied = wordsAfter(/\$:\s*(?:([\w$]+)|\(?([[{][^=;]*[\]}]))\s*=(?!=)/g, code).filter(
    (name) => !declared.has(name),
  );
  const variables = { implied, assigned: assigned.filter((name) => declared.has(name) || code.includes(`, ${name}`)) };
  const read = (loose: boolean): readonly TemplatePart[] => {
    const { fragment } = parserOf("svelte").parse(markup, { modern: true, loose });
    return fragment.nodes.flatMap((node) => partsOf(node, { text, assigned: variables.assigned }, []));
  };
  try {
    return { scripts, unread, template: read(false), ...variables };
  } catch {
    const known = { ...scriptsOnly(text, "the markup has a syntax error"), ...variables };
    try {
      return { ...known, template: read(true) };
    } catch {
      return known;
    }
  }
}

function wordsAfter(pattern: RegExp, code: string): string[] {
  return [...code.matchAll(pattern)].flatMap((found) => namesInPattern(found[1] ?? found[2] ?? ""));
}

interface Reading {
  readonly text: string;
  readonly assigned: string[];
}

/** The fields of Svelte's nodes, by what they hold. */
const expressionFields = ["tag", "expression", "test", "key"];
const patternFields = ["context", "error", "parameters"];
const fragmentFields = ["body", "fallback", "consequent", "alternate", "pending", "then", "catch", "fragment"];

/** `outer` takes the names that a node declares for its siblings. */
function partsOf(node: Node, reading: Reading, outer: string[]): readonly TemplatePart[] {
  const fields = node as unknown as Readonly<Record<string, unknown>>;
  const namesIn = (value: unknown): string[] =>
    spansIn(value).flatMap(({ start, end }) => namesInPattern(reading.text.slice(start, end)));
  const expressions = (value: unknown): TemplatePart[] =>
    spansIn(value).map((span) => ({ kind: "expression", ...span }));
  if (node.type === "LetDirective") {
    outer.push(...(node.expression ? namesIn(node.expression) : [node.name]));
    return [];
  }
  if ("declaration" in node) {
    outer.push(...node.declaration.declarations.flatMap(({ id }) => namesIn(id)));
    return node.declaration.declarations.flatMap(({ init }) => expressions(init));
  }
  if (node.type === "BindDirective")
    reading.assigned.push(...spansIn(node.expression).map(({ start, end }) => reading.text.slice(start, end)));
  const names = patternFields.flatMap((field) => namesIn(fields[field]));
  if (node.type === "EachBlock" && node.index) names.push(node.index);
  if (node.type === "AwaitBlock") names.push(...namesIn(node.value));
  const values = node.type === "Attribute" || node.type === "StyleDirective" ? [node.value].flat() : [];
  const children = [
    ...values.filter((value) => value !== true),
    ...("attributes" in node ? node.attributes : []),
    ...fragmentFields.flatMap((field) => (fields[field] as AST.Fragment | undefined)?.nodes ?? []),
  ];
  // An `{:else if}` ends where its chain does, so its names join those of the chain.
  const isLink = node.type === "IfBlock" && node.elseif;
  const own = node.type === "SnippetBlock" ? [] : expressionFields.flatMap((field) => expressions(fields[field]));
  const parts = [...own, ...children.flatMap((child) => partsOf(child, reading, isLink ? outer : names))];
  return scoped(node, names, parts);
}

function spansIn(value: unknown): Span[] {
  return ([value].flat() as (Partial<Span> | undefined)[]).flatMap((each) =>
    typeof each?.start === "number" && typeof each.end === "number" ? { start: each.start, end: each.end } : [],
  );
}
