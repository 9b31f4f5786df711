import type { Remark } from "../../index/records.js";
import { wordOffsets } from "../../store/word-search.js";
import type { Place } from "../../syntax/place.js";
import type { Command } from "./commands.js";
import type { Crates } from "./crates.js";
import { isAssociated } from "./outline.js";
import { isSameItem, RustPaths } from "./rust-paths.js";
import {
  ancestorsOf,
  fieldOf,
  type Item,
  innermostAt,
  isProse,
  placeIn,
  type RustNode,
  segmentsOf,
} from "./rust-syntax.js";

const keywords: ReadonlySet<string> = new Set(
  `_ Self abstract as async await become box break const continue crate do dyn else enum extern false final fn for gen
  if impl in let loop macro match mod move mut override priv pub ref return self static struct super trait true try type
  typeof unsafe unsized use virtual where while yield`.split(/\s+/),
);

export function nameRefusal(name: string): string | undefined {
  const isIdentifier = /^[A-Za-z_]\w*$/.test(name) && !keywords.has(name);
  return isIdentifier ? undefined : `${JSON.stringify(name)} cannot be the name of a Rust function`;
}

/**
 * The imports and direct calls of a command's function, which a rename has to change beside the places in `known`.
 * A macro can give a word any meaning, so any occurrence that is in doubt refuses the rename.
 */
export function usesInRust(
  crates: Crates,
  commands: readonly Command[],
  known: readonly Place[],
  newName: string | undefined,
): Place[] | Remark {
  const [{ name, isRenamed }] = commands as [Command];
  const permission = crates.files
    .rust()
    .find((file) => file.includes("/permissions/") && crates.text(file).includes(`"${name}"`));
  if (permission) return { reason: "a permission names it", place: { file: permission, start: 0, end: 0 } };
  const paths = new RustPaths(crates);
  const uses: Place[] = [];
  for (const file of crates.all().filter((each) => crates.text(each).includes(name) && crates.isIncluded(each))) {
    const found = wordsIn(crates, file, name);
    for (const node of found) {
      const place = placeIn(file, node);
      if (known.some((each) => each.file === file && each.start === node.start)) continue;
      if (node.type === "string_content" && node.text === name)
        return { reason: "a string in Rust holds it too", place };
      if (isRenamed || isProse(node) || isMember(node)) continue;
      const meant = functionsMeantBy(paths, { file, node });
      const own = meant?.filter((each) => commands.some((command) => isSameItem(command, each))) ?? [];
      if (!meant || (own.length > 0 && own.length < meant.length))
        return { reason: "Rust code has the same word, and may mean something else", place };
      if (own.length > 0) uses.push(place);
    }
  }
  const edited = newName === undefined || newName === name ? [] : [...known, ...uses].map(({ file }) => file);
  for (const file of new Set(edited.filter((each) => each.endsWith(".rs")))) {
    const taken = takenIn(crates, file, newName ?? "");
    if (taken) return { reason: `Rust code already uses ${JSON.stringify(newName)}`, place: placeIn(file, taken) };
  }
  return uses;
}

/** Whether a file has a word where a new function of that name could clash with it. */
export function takenIn(crates: Crates, file: string, word: string): RustNode | undefined {
  return wordsIn(crates, file, word).find((node) => !isProse(node) && !isMember(node));
}

function wordsIn(crates: Crates, file: string, word: string): RustNode[] {
  const offsets = [...wordOffsets(crates.text(file), word)];
  const root = offsets.length > 0 ? crates.files.rustTree(file, offsets) : undefined;
  return root ? offsets.map((offset) => innermostAt(root, offset)) : [];
}

/** Whether a word names a field, a method or a function of a type, none of which can be the command. */
function isMember(node: RustNode): boolean {
  const { parent } = node;
  if (node.type === "field_identifier" || (parent && node.field === "name" && isAssociated(parent))) return true;
  return node.field === "name" && /(?:^|::)[A-Z]\w*$/.test(fieldOf(parent, "path")?.text ?? "");
}

/** The free functions that a word declares, imports or calls. None for a module, and nothing where that is in doubt. */
function functionsMeantBy(paths: RustPaths, word: Item): Item[] | undefined {
  const { file, node } = word;
  const { parent } = node;
  if (!parent) return undefined;
  if (node.field === "name" && parent.type === "function_item") return [{ file, node: parent }];
  if (parent.type === "mod_item") return [];
  if (parent.type === "token_tree") return functionsInMacro(paths, word);
  const whole = parent.type === "scoped_identifier" && node.field === "name" ? parent : node;
  const holder = whole.parent?.type;
  if (holder === "use_wildcard" || (whole.field === "path" && holder !== "use_as_clause")) return [];
  if (ancestorsOf(node).some(({ type }) => type === "use_declaration")) {
    const imported = paths.crates.outline(file).imports.find((each) => each.node.start === whole.start);
    const functions = imported && paths.functionsAt(word, imported.path);
    // One import brings both a module and a function of the name, and only the function is renamed.
    return functions?.length && imported && paths.modulesAt(word, imported.path)?.length ? undefined : functions;
  }
  return whole !== node || whole.field === "function" ? paths.functionsAt(word, segmentsOf(whole.text)) : undefined;
}

/** A macro's arguments are bare tokens, as in `assert!(notes::save(1))`. Only a call and a module are told there. */
function functionsInMacro(paths: RustPaths, word: Item): Item[] | undefined {
  const around = ancestorsOf(word.node).find(({ type }) => !type.startsWith("token_"));
  if (around?.type !== "macro_invocation") return undefined;
  const tokens = word.node.parent?.children ?? [];
  let first = tokens.indexOf(word.node);
  const [next, afterNext] = tokens.slice(first + 1);
  if (next?.text === "::" && !afterNext?.text.startsWith("<")) return [];
  const path = [word.node.text];
  for (; tokens[first - 1]?.text === "::"; first -= 2) path.unshift(tokens[first - 2]?.text ?? "");
  const before = tokens[first - 1]?.text;
  if (before === "." || /^[A-Z]/.test(path.at(-2) ?? "")) return [];
  const isCall = next?.text.startsWith("(") && before !== "fn" && path.every((each) => /^\w+$/.test(each));
  return isCall ? paths.functionsAt(word, path) : undefined;
}
