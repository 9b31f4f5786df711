import type { Remark } from "../../index/records.js";
import { wordOffsets } from "../../store/word-search.js";
import type { Place } from "../../syntax/place.js";
import type { Command } from "./commands.js";
import { type Crates, moduleOf } from "./crates.js";
import { isAssociated } from "./outline.js";
import { ancestorsOf, fieldOf, innermostAt, isProse, placeIn, type RustNode, segmentsOf } from "./rust-syntax.js";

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
 * Only the compiler resolves Rust's names, so any occurrence that is in doubt refuses the rename.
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
  const uses: Place[] = [];
  for (const file of crates.all().filter((each) => crates.text(each).includes(name) && crates.isIncluded(each))) {
    const found = wordsIn(crates, file, name);
    for (const node of found) {
      const place = placeIn(file, node);
      if (known.some((each) => each.file === file && each.start === node.start)) continue;
      if (node.type === "string_content" && node.text === name)
        return { reason: "a string in Rust holds it too", place };
      if (isRenamed || isProse(node) || isMember(node)) continue;
      if (!standsFor(crates, commands, file, node))
        return { reason: "Rust code has the same word, and may mean something else", place };
      uses.push(place);
    }
  }
  const edited = newName === undefined || newName === name ? [] : [...known, ...uses].map(({ file }) => file);
  for (const file of new Set(edited.filter((each) => each.endsWith(".rs")))) {
    const taken = wordsIn(crates, file, newName ?? "").find((node) => !isProse(node) && !isMember(node));
    if (taken) return { reason: `Rust code already uses ${JSON.stringify(newName)}`, place: placeIn(file, taken) };
  }
  return uses;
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

/** Whether a word is surely an import or a call of one of the commands. */
function standsFor(crates: Crates, commands: readonly Command[], file: string, node: RustNode): boolean {
  const own = commands.filter((each) => crates.crateOf(each.file) === crates.crateOf(file));
  const leadsToOne = (path: readonly string[]): boolean => {
    const [root = ""] = path;
    const isInside = /^(?:crate|self|super)$/.test(root) || crates.declaresModule(crates.crateOf(file), root);
    return isInside && own.some((each) => moduleOf(each) === path.at(-2));
  };
  const { imports } = crates.outline(file);
  const whole = node.parent?.type === "scoped_identifier" && node.field === "name" ? node.parent : node;
  if (ancestorsOf(node).some(({ type }) => type === "use_declaration")) {
    const holder = whole.field === "path" && whole.parent?.type === "use_as_clause" ? whole.parent : whole;
    return imports.some(
      (each) => each.node.start === holder.start && each.node.end === holder.end && leadsToOne(each.path),
    );
  }
  if (whole.field !== "function") return false;
  if (whole !== node) return leadsToOne(segmentsOf(whole.text));
  const isBeside = own.some((each) => each.file === file && moduleOf(each) === moduleOf({ file, node }));
  return isBeside || imports.some(({ name, path }) => name === node.text && leadsToOne(path));
}
