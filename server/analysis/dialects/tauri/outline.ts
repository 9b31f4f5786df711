import type { Files } from "../../store/files.js";
import {
  ancestorsOf,
  descendantsOf,
  fieldOf,
  innermostAt,
  isProse,
  nameOf,
  type RustNode,
  segmentsOf,
} from "./rust-syntax.js";

/** What one Rust file declares and imports. */
export interface Outline {
  readonly functions: readonly RustNode[];
  /** Its structs, enums and aliases. */
  readonly types: readonly RustNode[];
  readonly modules: ReadonlySet<string>;
  /** Each imported name with its whole path. A glob has the name `*`. */
  readonly imports: readonly Import[];
  /** The words in its code that list commands or install a list. */
  readonly marks: readonly RustNode[];
  /** Whether a syntax error may hide such a word. */
  readonly isBroken: boolean;
}

export interface Import {
  readonly name: string;
  readonly path: readonly string[];
  readonly node: RustNode;
}

/** `collect_commands!` is the list of tauri-specta, which hands it to `generate_handler!`. */
export const markPattern = /\b(?:generate_handler|collect_commands|invoke_handler)\b/g;

export function outlineOf(files: Files, file: string): Outline {
  const text = files.text(file) ?? "";
  const offsetsOf = (pattern: RegExp): number[] => [...text.matchAll(pattern)].map(({ index }) => index);
  const marked = offsetsOf(markPattern);
  const modules = [...text.matchAll(/\bmod\s+(?:r#)?(\w+)/g)];
  // These may stand inside a function: the attribute, an import, a type, and the argument of `invoke_handler`.
  const wanted = offsetsOf(/\bcommand\s*[(\]]|\b(?:use|struct|enum)\s|\((?<=invoke_handler\s*\()/g);
  const root = files.rustTree(file, [...marked, ...wanted]);
  const nodes = descendantsOf(root);
  const free = (...types: string[]): RustNode[] =>
    nodes.filter((node) => types.includes(node.type) && !isAssociated(node) && nameOf(node) !== "");
  const marks = marked.map((offset) => innermostAt(root, offset));
  const isCommentedOut = (node: RustNode): boolean =>
    [node, ...ancestorsOf(node)].some(({ type }) => type === "line_comment");
  return {
    functions: free("function_item"),
    types: free("struct_item", "enum_item", "type_item"),
    // A macro such as `cfg_if!` holds its declarations as bare tokens, so these are found by their text.
    modules: new Set(
      modules.flatMap(({ index, 1: name = "" }) => (root.hasError || !isProse(innermostAt(root, index)) ? name : [])),
    ),
    imports: nodes.flatMap((node) => (node.type === "use_declaration" ? importsOf(fieldOf(node, "argument"), []) : [])),
    marks: marks.filter((node) => !isProse(node) && !ancestorsOf(node).some(({ type }) => type === "use_declaration")),
    isBroken:
      root.hasError && marks.some((node) => !isCommentedOut(node) && (isProse(node) || !/identifier$/.test(node.type))),
  };
}

/** Whether an item belongs to a type or a trait, and not to a module. */
export function isAssociated(node: RustNode): boolean {
  return ["impl_item", "trait_item"].includes(node.parent?.parent?.type ?? "");
}

function importsOf(node: RustNode | undefined, prefix: readonly string[]): Import[] {
  if (!node) return [];
  const path = [...prefix, ...segmentsOf(fieldOf(node, "path")?.text ?? "")];
  if (node.type === "use_list") return node.children.flatMap((child) => importsOf(child, prefix));
  if (node.type === "scoped_use_list") return importsOf(fieldOf(node, "list"), path);
  if (node.type === "use_as_clause") return [{ name: fieldOf(node, "alias")?.text ?? "", path, node }];
  const whole = node.type === "self" ? prefix : [...prefix, ...segmentsOf(node.text)];
  return [{ name: whole.at(-1) ?? "", path: whole, node }];
}
