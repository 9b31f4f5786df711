import * as ts from "typescript/ast";
import type { Diagnostic } from "../../analysis/diagnostics/kind.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { type Edit, indentationAt, lineBreakOf, lineOfTag, pointIn, startOfLine } from "../../analysis/syntax/edits.js";
import { nodeAt } from "../../analysis/syntax/nodes.js";
import type { Embedded } from "../../workspace/embedded.js";

const upToLastCode = /^\s*(?:\/\/|\{?\s*\/\*+|<!--)\s*callsight-ignore(?:[ \t,]+\w+(?:-\w+)*)+/;

/** A comment of a linter that, like `callsight-ignore`, has to stand right above its line. */
const linterComment = /^[ \t]*(?=(?:\/\/|\{?\s*\/\*|<!--)\s*\w+[-:]disable-next-line)/;

/** The stretches of markup in which no comment can begin: comments, elements of raw text, and tags. */
const closedToComments =
  /<!--[\s\S]*?-->|<(script|style|textarea|title)\b[\s\S]*?<\/\1|<[A-Za-z](?:"[^"]*"|'[^']*'|[^<>"'])*>/g;

const commentForms = { code: ["// ", ""], children: ["{/* ", " */}"], markup: ["<!-- ", " -->"] } as const;

/** Puts a `callsight-ignore` comment above a diagnostic, or its code into the comment that is there. */
export function ignoreEdit(snapshot: Snapshot, { place, code }: Diagnostic): Edit | undefined {
  if (place.file.endsWith(".json")) return undefined;
  const tree = snapshot.files.tree(place.file);
  if (!tree) return undefined;
  const text = snapshot.files.text(place.file) ?? "";
  const line = startOfLine(text, place.start);
  const embedded = snapshot.files.embedded(place.file);
  const inMarkup = embedded && !embedded.scripts.some(({ start, end }) => start < line && line <= end);
  const start = inMarkup ? lineInMarkup(embedded, text, place.start) : line;
  if (start === undefined) return undefined;
  const syntax = inMarkup ? "markup" : start === 0 ? "code" : syntaxAt(tree, start - 1);
  if (syntax === "text") return undefined;
  const above = startOfLine(text, Math.max(start - 1, 0));
  const existing = upToLastCode.exec(text.slice(above, start))?.[0];
  if (existing) return { place: pointIn(tree, above + existing.length), text: `, ${code}` };
  const margin = linterComment.exec(text.slice(above, start))?.[0];
  const [opening, closing] = margin !== undefined && syntax === "code" ? ["/* ", " */ "] : commentForms[syntax];
  const comment = `${opening}callsight-ignore ${code}${closing}`;
  if (margin !== undefined) return { place: pointIn(tree, above + margin.length), text: comment };
  return { place: pointIn(tree, start), text: indentationAt(text, start) + comment + lineBreakOf(text) };
}

/** Where a comment of markup can stand for an offset: above the line that begins with the nearest tag. */
function lineInMarkup({ scripts, snippets }: Embedded, text: string, offset: number): number | undefined {
  const line = lineOfTag(text, offset);
  if (line === undefined || [...scripts, ...snippets].some(({ start, end }) => start < line && line <= end))
    return undefined;
  const stretches = [...text.matchAll(closedToComments)];
  return stretches.some(({ index, 0: stretch }) => index < line && line < index + stretch.length) ? undefined : line;
}

/** What a line break belongs to. In `text`, a comment would change what the program does, or be none. */
function syntaxAt(tree: ts.SourceFile, offset: number): "code" | "children" | "text" {
  const node = nodeAt(tree, offset) ?? tree;
  const isLiteral = (each: ts.Node): boolean =>
    (ts.isStringLiteralLikeNode(each) || ts.isTemplateExpression(each)) && each.getStart() <= offset;
  if (ts.findAncestor(node, isLiteral)) return "text";
  if (node.kind === ts.SyntaxKind.JsxText) {
    // Two lines of text are joined by a space, which an expression between them would take away.
    const splitsText = tree.text.slice(node.pos, offset).trim() && tree.text.slice(offset, node.end).trim();
    return splitsText ? "text" : "children";
  }
  let gapStart = node.pos;
  node.forEachChild(({ end }) => {
    if (end <= offset) gapStart = Math.max(gapStart, end);
  });
  const withoutComments = tree.text.slice(gapStart, offset).replace(/\/\/.*|\/\*[\s\S]*?\*\//g, "");
  return withoutComments.includes("/*") ? "text" : "code";
}
