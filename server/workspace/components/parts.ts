export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The inside of a `<script>`, or Astro's front matter. */
export interface Script extends Span {
  readonly kind: "script";
  readonly language: "js" | "ts" | "tsx";
  /** Whether what it declares is hidden from the file's other scripts. */
  readonly isPrivate: boolean;
}

/** Code in a template. An event handler may hold several statements. */
export interface Snippet extends Span {
  readonly kind: "expression" | "statements";
  /** The markup inside an expression, as Astro allows it, with the code that this holds in turn. */
  readonly markup?: readonly (Span & { readonly parts: readonly Snippet[] })[];
}

/** A stretch of a template that has variables of its own. Its first two characters and its last are not code. */
export interface Scope extends Span {
  readonly kind: "scope";
  readonly names: readonly string[];
  readonly parts: readonly TemplatePart[];
}

export type TemplatePart = Snippet | Scope;

/** A stretch that may hold code, and could not be read. */
export interface Unread extends Span {
  readonly reason: string;
}

/** What a framework's parser found in a file. */
export interface Parts {
  readonly scripts: readonly Script[];
  readonly template: readonly TemplatePart[];
  readonly unread: readonly Unread[];
  /** Whether the template's names are members of an instance, so that it does not see the scripts' variables. */
  readonly hidesScripts?: boolean;
  /** The variables that the framework declares for the scripts. */
  readonly implied?: readonly string[];
  /** The variables that the framework assigns to, such as props and bound values. */
  readonly assigned?: readonly string[];
}

/** Every word of a binding pattern. A key or a type among them only makes one more name unknown. */
export function namesInPattern(pattern: string): string[] {
  const withoutStrings = pattern.replace(/(["'`]).*?\1/gs, "");
  const words = withoutStrings.match(/(?<![\p{ID_Continue}$.])[\p{ID_Start}_$][\p{ID_Continue}$]*/gu) ?? [];
  const rests = withoutStrings.match(/(?<=\.\.\.)[\p{ID_Start}_$][\p{ID_Continue}$]*/gu) ?? [];
  return [...words, ...rests].filter((word) => !reserved.test(word));
}

const reserved =
  /^(?:null|true|false|void|typeof|new|this|function|return|in|instanceof|default|class|const|let|import)$/;

export function scoped(span: Span, names: readonly string[], parts: readonly TemplatePart[]): readonly TemplatePart[] {
  if (names.length === 0 || parts.length === 0) return parts;
  return [{ kind: "scope", start: span.start, end: span.end, names: [...new Set(names)], parts }];
}

export const overlaps = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;

export function withBlanks(text: string, spans: readonly Span[]): string {
  let result = "";
  for (const { start, end } of spans) result += text.slice(result.length, start) + " ".repeat(end - start);
  return result + text.slice(result.length);
}
