import type { Parts, Script, Span } from "./parts.js";

/** The inside of a `<script>` or `<style>`, and the text of its attributes. */
export interface Block extends Span {
  readonly tag: string;
  readonly attributes: string;
}

/** Finds the blocks without a parser, so that a file's scripts are read whatever state its markup is in. */
export function blocksIn(text: string, from = 0): Block[] {
  const blocks: Block[] = [];
  const opening = /<!--|(?<!["'`])<(script|style)(?=[\s>])((?:"[^"]{0,500}"|'[^']{0,500}'|[^<>"']){0,500})>/g;
  opening.lastIndex = from;
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    const [, tag, attributes = ""] = found;
    if (attributes.endsWith("/")) continue;
    const start = opening.lastIndex;
    const closing = text.indexOf(tag ? `</${tag}` : "-->", start);
    if (tag) blocks.push({ tag, attributes, start, end: closing < 0 ? text.length : closing });
    if (closing >= 0) opening.lastIndex = closing;
    else if (tag) break;
  }
  return blocks;
}

export function attributeOf({ attributes }: Block, name: string): string | undefined {
  const found = new RegExp(`(?:^|\\s)${name}(?:\\s*=\\s*["']?([^\\s"']*)|(?=\\s|$))`, "i").exec(attributes);
  return found ? (found[1] ?? "") : undefined;
}

const languages: ReadonlyMap<string, Script["language"]> = new Map([
  ...["", "js", "jsx", "javascript", "babel"].map((name) => [name, "js"] as const),
  ["ts", "ts"],
  ["typescript", "ts"],
  ["tsx", "tsx"],
]);

/** The scripts among some blocks. Data, such as JSON or a client-side template, is no script. */
export function scriptsAmong(blocks: readonly Block[]): Pick<Parts, "scripts" | "unread"> {
  const scripts: Script[] = [];
  const unread = [];
  for (const block of blocks) {
    const { tag, start, end } = block;
    const type = attributeOf(block, "type")?.toLowerCase() ?? "";
    if (tag !== "script" || start === end) continue;
    if (!/^(?:$|module$|ts$|\w+\/(?:x-)?(?:(?:java|type|ecma)script|babel|jsx)\b)/.test(type)) continue;
    const name = attributeOf(block, "lang") ?? (/typescript|^ts$/.test(type) ? "ts" : "");
    const language = languages.get(name.toLowerCase());
    if (language) scripts.push({ kind: "script", start, end, language, isPrivate: type === "module" });
    else unread.push({ start, end, reason: `the script is written in ${name}` });
  }
  return { scripts, unread };
}

export function frontMatterOf(text: string): Script | undefined {
  const start = /^\s*---(?=\r?\n)/.exec(text)?.[0].length;
  if (start === undefined) return undefined;
  const end = text.indexOf("\n---", start);
  return { kind: "script", start, end: end < 0 ? text.length : end + 1, language: "ts", isPrivate: false };
}

/** What is known of a file without its parser. */
export function scriptsOnly(text: string, reason: string): Parts {
  const frontMatter = frontMatterOf(text);
  const blocks = blocksIn(text, frontMatter?.end);
  const { scripts, unread } = scriptsAmong(blocks);
  const all = frontMatter ? [frontMatter, ...scripts] : scripts;
  const edges = [0, ...[frontMatter ?? [], blocks].flat().flatMap(({ start, end }) => [start, end]), text.length];
  const markup = edges.flatMap((start, at) => (at % 2 ? [] : { start, end: edges[at + 1] as number, reason }));
  return { scripts: all, template: [], unread: [...unread, ...markup] };
}
