import { createScanner, type Scanner, SyntaxKind } from "typescript/ast";

/** One mention of another module. */
export interface Import {
  readonly specifier: string;
  /** Whether running the importer runs that module. Otherwise only its types are used, or it is loaded later. */
  readonly eager: boolean;
}

const keywords = /(?<![\w$])(?:import|require|export(?=\s*(?:[*{/]|type\b)))(?![\w$])/g;
const pathReference = /^\/\/\/\s*<reference\s+path=["']([^"'\n]+)/gm;

/**
 * The imports in a script. TypeScript's lexer reads on from each keyword, so comments and escapes may stand anywhere,
 * and the rest of the file costs nothing. A keyword inside a comment is read too, because JSDoc imports types there.
 */
export function importsIn(text: string): Import[] {
  const scanner = createScanner(true, undefined, text);
  const imports: Import[] = [];
  for (const { 0: keyword, index } of text.matchAll(keywords)) {
    scanner.resetTokenState(index + keyword.length);
    const found = keyword === "require" ? readArgument(scanner, scanner.scan(), true) : readClause(scanner);
    if (found) imports.push(found.eager && isCommentedOut(text, index) ? { ...found, eager: false } : found);
  }
  for (const [, path = ""] of text.matchAll(pathReference)) {
    imports.push({ specifier: path.startsWith(".") ? path : `./${path}`, eager: false });
  }
  return imports;
}

function readArgument(scanner: Scanner, token: SyntaxKind, eager: boolean): Import | undefined {
  if (token !== SyntaxKind.OpenParenToken) return undefined;
  const argument = scanner.scan();
  const isText = argument === SyntaxKind.StringLiteral || argument === SyntaxKind.NoSubstitutionTemplateLiteral;
  return isText ? { specifier: scanner.getTokenValue(), eager } : undefined;
}

const clausePunctuation: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.OpenBraceToken,
  SyntaxKind.CloseBraceToken,
  SyntaxKind.CommaToken,
  SyntaxKind.AsteriskToken,
  SyntaxKind.StringLiteral,
]);

/** Reads what follows `import` or `export`, up to the specifier. */
function readClause(scanner: Scanner): Import | undefined {
  let token = scanner.scan();
  if (token === SyntaxKind.StringLiteral) return { specifier: scanner.getTokenValue(), eager: true };
  if (token === SyntaxKind.OpenParenToken) return readArgument(scanner, token, false);
  const eager = token !== SyntaxKind.TypeKeyword || scanner.lookAhead(() => followsDefaultName(scanner));
  while (isClauseWord(token) || clausePunctuation.has(token)) {
    const followsFrom = token === SyntaxKind.FromKeyword;
    token = scanner.scan();
    if (followsFrom && token === SyntaxKind.StringLiteral) return { specifier: scanner.getTokenValue(), eager };
  }
  return undefined;
}

/** Tells `import type from "a"`, where `type` is a name, from an import of types. */
function followsDefaultName(scanner: Scanner): boolean {
  const token = scanner.scan();
  if (token === SyntaxKind.CommaToken) return true;
  return token === SyntaxKind.FromKeyword && scanner.scan() === SyntaxKind.StringLiteral;
}

/** The next `import` or `export` starts a statement of its own, where no semicolon has ended this one. */
function isClauseWord(token: SyntaxKind): boolean {
  if (token === SyntaxKind.ImportKeyword || token === SyntaxKind.ExportKeyword) return false;
  return token === SyntaxKind.Identifier || (token >= SyntaxKind.FirstKeyword && token <= SyntaxKind.LastKeyword);
}

function isCommentedOut(text: string, offset: number): boolean {
  const before = text.slice(Math.max(0, offset - 200), offset);
  return /^\s*(?:\/\/|\/?\*(?!.*\*\/))/.test(before.slice(before.lastIndexOf("\n") + 1));
}

/** Whether a script may declare something that other files see without importing it. */
export function mayDeclareGlobals(text: string): boolean {
  return /\bdeclare\s+(?:global|module)\b/.test(text) || !/^[ \t]*(?:import|export)\b|\bexports\b/m.test(text);
}
