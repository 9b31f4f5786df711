import type { RustNode } from "../../../workspace/rust/parser.js";
import type { Place } from "../../syntax/place.js";

export type { RustNode };

/** A node and the file that it stands in. */
export interface Item {
  readonly file: string;
  readonly node: RustNode;
}

/** An attribute such as `#[serde(default)]`, or one of the settings inside it. */
export interface Attribute {
  readonly path: string;
  /** The string literal after an `=`. */
  readonly value: RustNode | undefined;
  readonly settings: readonly Attribute[];
  /** Whether it stands in a `cfg_attr`, and so may not apply. */
  readonly isConditional?: boolean;
}

export const isComment = ({ type }: RustNode): boolean => type.endsWith("_comment");

export function fieldOf(node: RustNode | undefined, field: string): RustNode | undefined {
  return node?.children.find((child) => child.field === field);
}

/** An identifier's text, without the `r#` that lets a keyword be one. */
export function plainName(node: RustNode | undefined): string {
  return node?.text.replace(/^r#/, "") ?? "";
}

export const nameOf = (node: RustNode): string => plainName(fieldOf(node, "name"));

export const segmentsOf = (path: string): string[] => path.replace(/\s|r#/g, "").split("::").filter(Boolean);

export const placeIn = (file: string, { start, end }: RustNode): Place => ({ file, start, end });

const escapes: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", 0: "\0" };

/** The text that a string literal stands for. In a raw one, such as `r#"a\b"#`, a backslash is just that. */
export function stringOf({ text }: RustNode): string {
  const written = text.slice(text.indexOf('"') + 1, text.lastIndexOf('"')).replaceAll("\r\n", "\n");
  if (text.startsWith("r")) return written;
  return written.replace(/\\(?:x([\da-f]{2})|u\{([\da-f_]+)\}|\n\s*|(.))/gi, (whole, byte, point, letter) => {
    if (!byte && !point) return escapes[letter] ?? letter ?? "";
    const code = Number.parseInt((byte ?? point).replaceAll("_", ""), 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

/** The characters between the quotes of a string literal. */
export function placeInString(file: string, { start, text }: RustNode): Place {
  return { file, start: start + text.indexOf('"') + 1, end: start + text.lastIndexOf('"') };
}

export function ancestorsOf(node: RustNode): RustNode[] {
  const found: RustNode[] = [];
  for (let above = node.parent; above; above = above.parent) found.push(above);
  return found;
}

export function descendantsOf(root: RustNode): RustNode[] {
  const found: RustNode[] = [root];
  for (const node of found) for (const child of node.children) found.push(child);
  return found;
}

export function innermostAt(root: RustNode, offset: number): RustNode {
  let node = root;
  for (;;) {
    const inner = node.children.find(({ start, end }) => start <= offset && offset < end);
    if (!inner) return node;
    node = inner;
  }
}

/** Whether a node is part of a comment or a string. */
export function isProse(node: RustNode): boolean {
  return [node, ...ancestorsOf(node)].some((each) => isComment(each) || each.type.endsWith("string_literal"));
}

/** The tokens between a pair of brackets, split at their commas. */
export function itemsOf(tokens: RustNode | undefined): RustNode[][] {
  const items: RustNode[][] = [[]];
  for (const token of tokens?.children.slice(1, -1) ?? []) {
    if (token.text === ",") items.push([]);
    else if (!isComment(token)) items.at(-1)?.push(token);
  }
  return items.filter((item) => item.length > 0);
}

/** The attributes and comments in front of an item, which the grammar makes its siblings. */
function preludeOf(node: RustNode): RustNode[] {
  const before = node.parent?.children.slice(0, node.parent.children.indexOf(node)) ?? [];
  return before.slice(before.findLastIndex((each) => each.type !== "attribute_item" && !isComment(each)) + 1);
}

export function attributesOf(node: RustNode): Attribute[] {
  const written = preludeOf(node).flatMap(({ children }) => children.filter(({ type }) => type === "attribute"));
  return written
    .map(({ children }) => attributeFrom(children))
    .flatMap((each) =>
      each.path === "cfg_attr" ? each.settings.slice(1).map((inner) => ({ ...inner, isConditional: true })) : each,
    );
}

function attributeFrom(tokens: readonly RustNode[]): Attribute {
  const end = tokens.findIndex(({ type }) => ["=", "token_tree", "string_literal"].includes(type));
  const path = (end < 0 ? tokens : tokens.slice(0, end)).map(({ text }) => text).join("");
  return {
    path: segmentsOf(path).join("::"),
    value: tokens.find(({ type }) => type.endsWith("string_literal")),
    settings: itemsOf(tokens.find(({ type }) => type === "token_tree")).map(attributeFrom),
  };
}

export function docCommentOf(node: RustNode): string {
  const lines = preludeOf(node).filter(({ text }) => /^\/\/\/(?!\/)/.test(text));
  return lines.map(({ text }) => text.replace(/^\/\/\/ ?/, "").trimEnd()).join("\n");
}

/** The attributes that are known to change neither the parameters of a function nor the JSON of a type. */
const inertAttributes: ReadonlySet<string> = new Set(
  `allow expect warn deny cfg doc inline must_use deprecated derive default repr non_exhaustive
  ts schemars specta specta::specta typeshare typeshare::typeshare strum sqlx diesel sea_orm validate garde error
  instrument tracing::instrument`.split(/\s+/),
);

export function isInert({ path }: Attribute): boolean {
  return inertAttributes.has(path) || /^(?:rustfmt|clippy)::/.test(path);
}
