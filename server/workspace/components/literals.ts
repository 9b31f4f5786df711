import { createScanner, SyntaxKind } from "typescript/ast";
import type { Span } from "./parts.js";

/** A string or a template literal, with its quotes. */
export interface Literal extends Span {
  /** The substitutions of a template, each from its `$` to its closing brace. */
  readonly holes: readonly Span[];
}

/** After one of these, a slash divides. After any other token it starts a regular expression. */
const operandEnds: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.Identifier,
  SyntaxKind.NumericLiteral,
  SyntaxKind.StringLiteral,
  SyntaxKind.CloseParenToken,
  SyntaxKind.CloseBracketToken,
  SyntaxKind.ThisKeyword,
  SyntaxKind.PlusPlusToken,
  SyntaxKind.MinusMinusToken,
]);

/** The literals of a script, inner ones before those around them. It needs only the lexer, and so no compiler process. */
export function literalsIn(text: string): Literal[] {
  const scanner = createScanner(true, undefined, text);
  const literals: Literal[] = [];
  /** The templates whose substitution is being read, each with the braces that are open in it. */
  const open: { start: number; holes: Span[]; holeStart: number; braces: number }[] = [];
  let previous = SyntaxKind.Unknown;
  for (let token = scanner.scan(); token !== SyntaxKind.EndOfFile; token = scanner.scan()) {
    const start = scanner.getTokenStart();
    const template = open.at(-1);
    if (token === SyntaxKind.SlashToken || token === SyntaxKind.SlashEqualsToken) {
      if (!operandEnds.has(previous)) scanner.reScanSlashToken();
    } else if (token === SyntaxKind.StringLiteral || token === SyntaxKind.NoSubstitutionTemplateLiteral) {
      literals.push({ start, end: scanner.getTokenEnd(), holes: [] });
    } else if (token === SyntaxKind.TemplateHead) {
      open.push({ start, holes: [], holeStart: scanner.getTokenEnd() - 2, braces: 0 });
    } else if (template && token === SyntaxKind.OpenBraceToken) template.braces++;
    else if (template && token === SyntaxKind.CloseBraceToken && template.braces-- === 0) {
      const isTail = scanner.reScanTemplateToken(false) !== SyntaxKind.TemplateMiddle;
      const end = scanner.getTokenEnd();
      const holes = [...template.holes, { start: template.holeStart, end: start + 1 }];
      open.pop();
      if (isTail) literals.push({ start: template.start, end, holes });
      else open.push({ ...template, holes, holeStart: end - 2, braces: 0 });
    }
    previous = token;
  }
  return literals;
}
