import * as ts from "typescript/ast";
import { evaluate } from "../flow/values/expressions.js";
import { concatenate } from "../flow/values/operators.js";
import { constant, topScope, type Value } from "../flow/values/value.js";
import type { Site } from "../index/records.js";
import { isTemplatePiece, placeOf } from "../syntax/nodes.js";
import type { ScanContext } from "./context.js";
import type { Dialect } from "./dialect.js";
import { isKnownName } from "./names.js";
import type { LinkRule } from "./written-rules.js";
import { namesOf, spelledName, writtenSite } from "./written-site.js";

/** What stands before the target of a link in Markdown or HTML, or before a URI that is parsed. */
const linkOpening = /(?:\]\(|href=\\?["']|\.parse\(\s*["'`])$/;
const nameStart = /^[\w.-]*/;

/** The site where a rule's scheme stands at an offset in a string. */
export function linkSite(
  context: ScanContext,
  dialect: Dialect,
  rule: LinkRule,
  node: ts.Node,
  offset: number,
): Site[] {
  if (!ts.isStringLiteralLikeNode(node) && !isTemplatePiece(node)) return [];
  const { text } = node.getSourceFile();
  const { file, start: opening, end } = placeOf(node);
  const start = offset + rule.scheme.length + 1;
  if (offset < opening || !text.startsWith(`${rule.scheme}:`, offset)) return [];
  const written = nameStart.exec(text.slice(start, end))?.[0] ?? "";
  const evidence = linkOpening.test(text.slice(Math.max(0, offset - 40), offset)) ? "form" : "prefix";
  const writing = { dialect, node, method: rule.scheme, evidence } as const;
  const runsOn = /^(?:\$\{|["'`])$/.test(text.slice(start + written.length, end));
  const pieces = runsOn ? piecesAfter(node) : [];
  const [first] = pieces;
  if (!first) {
    // A dot at the end belongs to the sentence, unless the link is still being typed.
    const name = evidence === "form" ? written : written.replace(/\.+$/, "");
    const stretch = { file, start, end: start + name.length };
    return writtenSite(context, { ...writing, stretch, namePlace: stretch, names: [spelledName(name, stretch)] });
  }
  const value = joinedName(context, written, pieces);
  const names = namesOf(value, first);
  return writtenSite(context, { ...writing, namePlace: placeOf(first), names, partial: !isKnownName(value) });
}

/** What a template or a sum puts after one of its pieces. */
function piecesAfter(node: ts.Node): ts.Node[] {
  const { parent } = node;
  if (ts.isTemplateSpan(parent)) return piecesAfter(parent);
  if (ts.isTemplateExpression(parent)) {
    const later = [...parent.templateSpans].filter(({ pos }) => pos >= node.end);
    return [...later.flatMap(({ expression, literal }) => [expression, literal]), ...piecesAfter(parent)];
  }
  if (!ts.isBinaryExpression(parent) || parent.operatorToken.kind !== ts.SyntaxKind.PlusToken) return [];
  return [...(parent.left === node ? [parent.right] : []), ...piecesAfter(parent)];
}

/** The name that starts with some text and goes on through the pieces. One constant alone keeps its spelling. */
function joinedName({ evaluation }: ScanContext, start: string, pieces: readonly ts.Node[]): Value {
  const parts: Value[] = start ? [constant(start)] : [];
  for (const piece of pieces) {
    const value = isTemplatePiece(piece) ? constant(piece.text) : evaluate(evaluation, piece, topScope);
    const text = value.kind === "constant" ? String(value.value) : "";
    const inName = nameStart.exec(text)?.[0] ?? "";
    if (inName === text && (text || value.kind !== "constant")) parts.push(value);
    else if (inName) parts.push(constant(inName));
    if (inName !== text) break;
  }
  const [first = constant(""), ...others] = parts;
  return others.reduce((joined, part) => concatenate(joined, part), first);
}
