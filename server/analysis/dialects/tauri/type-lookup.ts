import { type Crates, moduleOf, moduleOfFile, preferring } from "./crates.js";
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
  for (const glob of imports.filter(({ name, node }) => name === "*" && isVisible(node))) {
    const found = lookUpPath(crates, file, [...glob.path.slice(0, -1), first], hops);
    if (found && "item" in found) return found;
  }
  return { outside: whole };
}

function lookUpPath(crates: Crates, file: string, path: readonly string[], hops: number): Meaning {
  const [root = ""] = path;
  const [name = "", qualifier = ""] = path.toReversed();
  const own = crates.crateOf(file);
  const crate = relativeRoots.has(root) || crates.declaresModule(own, root) ? own : crates.named(root);
  if (crate === undefined || root === "tauri" || root === "std") return { outside: path };
  const module = crate !== own && path.length === 2 ? "crate" : qualifier;
  const holders = crates.sourcesOf(crate).filter((each) => crates.text(each).includes(name));
  const declaration = new RegExp(`\\b(?:struct|enum|type)\\s+${name.replace(/\W/g, "")}\\b`);
  const declared = holders
    .filter((each) => declaration.test(crates.text(each)) && crates.isIncluded(each))
    .flatMap((each) =>
      crates.outline(each).types.flatMap((node) => (nameOf(node) === name ? { file: each, node } : [])),
    );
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
