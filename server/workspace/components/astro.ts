import type { AttributeNode, ExpressionNode, Node } from "@astrojs/compiler/types";
import { blocksIn, frontMatterOf, scriptsAmong } from "./blocks.js";
import { parserOf } from "./parsers.js";
import { type Parts, type Snippet, type Span, withBlanks } from "./parts.js";

export function astroParts(text: string): Parts {
  const frontMatter = frontMatterOf(text);
  const blocks = blocksIn(text, frontMatter?.end);
  const { scripts, unread } = scriptsAmong(blocks);
  const head = frontMatter ? [{ start: 0, end: Math.min(frontMatter.end + "---".length, text.length) }] : [];
  const markup = withBlanks(text, [...head, ...blocks]);
  const { ast, diagnostics } = parserOf("astro").parse(markup, { position: false });
  const fault = diagnostics.find(({ severity }) => severity === 1);
  if (fault) throw new SyntaxError(fault.text);
  const own = scripts.map((script) => ({ ...script, language: "ts", isPrivate: true }) as const);
  return { scripts: frontMatter ? [frontMatter, ...own] : own, template: new Reader(markup).partsOf(ast), unread };
}

/** The parser's positions are not exact, so each node is found again by its text, in order. */
class Reader {
  readonly #text: string;
  #offset = 0;

  constructor(text: string) {
    this.#text = text;
  }

  partsOf(node: Node): Snippet[] {
    if (node.type === "expression") return [this.#expression(node)];
    if (!("children" in node)) {
      if (node.type === "text" || node.type === "comment") this.#skip(node.value.trim());
      return [];
    }
    if (node.type === "root") return node.children.flatMap((child) => this.partsOf(child));
    this.#skip(`<${node.name}`);
    const parts = node.attributes.flatMap((attribute) => this.#attribute(attribute));
    parts.push(...node.children.flatMap((child) => this.partsOf(child)));
    const closing = /[\s"'`}]*(?:\/>|>?\s*<\/([^\s>]*)\s*>|>)/y;
    closing.lastIndex = this.#offset;
    const found = closing.exec(this.#text);
    if (found && (found[1] ?? node.name) === node.name) this.#offset = closing.lastIndex;
    return parts;
  }

  #attribute({ kind, name, value, raw }: AttributeNode): Snippet[] {
    const key = this.#find(name.trim());
    if (kind === "spread") return [{ kind: "expression", ...key }];
    if (kind === "template-literal") return [{ kind: "expression", ...this.#find(`\`${value}\``) }];
    if (kind === "expression") return [{ kind: "expression", ...this.#find(value.trim()) }];
    if (kind === "quoted") this.#skip(raw ?? value);
    return [];
  }

  #expression({ children }: ExpressionNode): Snippet {
    const start = this.#find("{").end;
    const markup: (Span & { parts: Snippet[] })[] = [];
    let open: { start: number; parts: Snippet[] } | undefined;
    const close = (end: number): void => {
      if (open) markup.push({ ...open, end });
      open = undefined;
    };
    for (const child of children) {
      if (child.type !== "text") {
        open ??= { start: this.#offset, parts: [] };
        open.parts.push(...this.partsOf(child));
      } else if (child.value.trim()) close(this.#find(child.value.trim()).start);
    }
    const end = this.#find("}").start;
    close(end);
    return { kind: "expression", start, end, markup };
  }

  #find(piece: string): Span {
    const start = this.#text.indexOf(piece, this.#offset);
    if (start < 0) throw new SyntaxError(`The markup lacks ${piece}`);
    this.#offset = start + piece.length;
    return { start, end: this.#offset };
  }

  /** The parser adds and rewrites some text and tags, which hold no code. */
  #skip(piece: string): void {
    if (this.#text.includes(piece, this.#offset)) this.#find(piece);
  }
}
