import { type Crates, moduleOf, moduleOfFile, preferring } from "./crates.js";
import type { Import } from "./outline.js";
import { isSameItem, RustPaths } from "./rust-paths.js";
import { ancestorsOf, type Item, nameOf, type RustNode } from "./rust-syntax.js";

/** What a type's path stands for: a declaration in the workspace, or the path of something outside it. */
export type Meaning = { readonly item: Item } | { readonly outside: readonly string[] } | undefined;

const maximumHops = 8;
const relativeRoots: ReadonlySet<string> = new Set(["crate", "self", "super"]);

/** Nothing where several declarations fit, since the wrong one would give false errors. */
export function lookUpType(crates: Crates, from: Item, path: readonly string[], hops = 0): Meaning {
  const { file } = from;
  const [first = "", ...rest] = path;
  const { types, imports } = crates.outline(file);
  if (hops > maximumHops) return undefined;
  const around = ancestorsOf(from.node);
  const isVisible = (node: RustNode): boolean => around.includes(scopeOf(node) as RustNode);
  const own = rest.length > 0 ? [] : types.filter((node) => nameOf(node) === first && isVisible(node));
  const [imported, rival] = imports.filter(({ name, node }) => name === first && isVisible(node));
  if (rival || (imported && own.length > 0)) return undefined;
  if (own.length > 0) return onlyOne(own.map((node) => ({ file, node })));
  const whole = imported ? [...imported.path, ...rest] : path;
  if (whole.length > 1) return lookUpPath(crates, file, whole, hops);
  const globs = imports.filter(({ name, node }) => name === "*" && isVisible(node));
  const found =
    throughGlobs(crates, file, globs, first, hops) ??
    globs
      .map((glob) => lookUpPath(crates, file, [...glob.path.slice(0, -1), first], hops))
      .find((each) => each && "item" in each);
  if (found || globs.length === 0) return found ?? { outside: whole };
  // A glob that could not be followed may bring the crate's own type of that name.
  return declarationsOf(crates, crates.crateOf(file), first).length > 0 ? undefined : { outside: whole };
}

/** What `use prelude::*` brings under a name: what that module declares, imports, or gets through globs of its own. */
function throughGlobs(
  crates: Crates,
  file: string,
  globs: readonly Import[],
  name: string,
  hops: number,
  seen = new Set<string>(),
): Meaning {
  for (const { path, node } of globs) {
    const module = path.slice(0, -1);
    for (const body of new RustPaths(crates).modulesAt({ file, node }, module) ?? []) {
      const key = `${body.file}:${body.node.start}`;
      if (seen.has(key)) continue;
      seen.add(key);
      const { types, imports } = crates.outline(body.file);
      const isInBody = (each: RustNode): boolean => isSameItem({ ...body, node: scopeOf(each) as RustNode }, body);
      const declared = types.filter((each) => nameOf(each) === name && isInBody(each));
      if (declared.length > 0) return onlyOne(declared.map((each) => ({ file: body.file, node: each })));
      const own = imports.filter((each) => isInBody(each.node));
      const passed = own.find((each) => each.name === name);
      const inner = own.filter((each) => each.name === "*");
      const found = passed
        ? lookUpPath(crates, body.file, passed.path, hops + 1)
        : throughGlobs(crates, body.file, inner, name, hops, seen);
      if (found) return found;
    }
  }
  return undefined;
}

function declarationsOf(crates: Crates, crate: string, name: string): Item[] {
  const declaration = new RegExp(`\\b(?:struct|enum|type)\\s+${name.replace(/\W/g, "")}\\b`);
  return crates
    .sourcesOf(crate)
    .filter((file) => declaration.test(crates.text(file)) && crates.isIncluded(file))
    .flatMap((file) => crates.outline(file).types.flatMap((node) => (nameOf(node) === name ? { file, node } : [])));
}

function lookUpPath(crates: Crates, file: string, path: readonly string[], hops: number): Meaning {
  const [root = ""] = path;
  const [name = "", qualifier = ""] = path.toReversed();
  const own = crates.crateOf(file);
  const crate = relativeRoots.has(root) || crates.declaresModule(own, root) ? own : crates.named(root, file);
  if (crate === undefined || root === "tauri" || root === "std") return { outside: path };
  const module = crate !== own && path.length === 2 ? "crate" : qualifier;
  const holders = crates.sourcesOf(crate).filter((each) => crates.text(each).includes(name));
  const declared = declarationsOf(crates, crate, name);
  const isInModule = (item: Item): boolean => moduleOf(item) === module;
  if (!declared.some(isInModule)) {
    // The module may pass on a type from anywhere else.
    const isMeant = (each: string): boolean =>
      each !== file && (module === "super" ? isParentOf(each, file) : moduleOfFile(each) === module);
    for (const each of holders.filter(isMeant)) {
      const passed = crates.outline(each).imports.find((imported) => imported.name === name);
      if (passed) return lookUpType(crates, { file: each, node: passed.node }, [name], hops + 1);
    }
  }
  const isBelowModule = (item: Item): boolean =>
    relativeRoots.has(module) || isInModule(item) || item.file.slice(crate.length).includes(`/${module}/`);
  return onlyOne(preferring(declared.filter(isBelowModule), isInModule));
}

function isParentOf(parent: string, file: string): boolean {
  const folder = file.replace(/\/[^/]+(?:\/mod)?\.rs$/, "");
  return [".rs", "/mod.rs", "/lib.rs", "/main.rs"].some((end) => parent === folder + end);
}

function scopeOf(node: RustNode): RustNode | undefined {
  return ancestorsOf(node).find(({ type }) => ["source_file", "declaration_list", "block"].includes(type));
}

function onlyOne([item, rival]: readonly Item[]): Meaning {
  return item && !rival ? { item } : undefined;
}
