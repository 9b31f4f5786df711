// Says which function a path such as `super::notes::save` leads to, by Rust's own rules for modules and imports. Each
// answer is a list, since `cfg` allows several items of one name. An empty list is a path that leaves the workspace, and
// `undefined` a path that cannot be followed, as where a macro or `#[path]` makes a module.

import { folderOf } from "../../../workspace/paths.js";
import { type Crates, moduleOfFile } from "./crates.js";
import { ancestorsOf, attributesOf, fieldOf, type Item, nameOf, type RustNode } from "./rust-syntax.js";

type Found = Item[] | undefined;
type Kind = "function_item" | "mod_item";

/** Imports that go on for longer than this go in a circle. */
const longestChain = 12;

/** Nodes of two parses are the same where they stand at the same place. */
export function isSameItem(a: Item, b: Item): boolean {
  return a.file === b.file && a.node.start === b.node.start && a.node.type === b.node.type;
}

/** A module is given as its body: a whole file, or the braces after `mod name`. */
export class RustPaths {
  readonly #roots = new Map<string, RustNode>();
  /** The look-ups that are under way, since two modules may import all of each other. */
  readonly #open = new Set<string>();

  constructor(readonly crates: Crates) {}

  functionsAt(from: Item, path: readonly string[]): Found {
    return this.#follow(from, path, "function_item", 0);
  }

  modulesAt(from: Item, path: readonly string[]): Found {
    return this.#follow(from, path, "mod_item", 0);
  }

  /** The `mod` items that lead from the root of the crate down to a node. Nothing where one of them is not found. */
  modulesAround({ file, node }: Item): Item[] | undefined {
    const inline = ancestorsOf(node).filter(({ type }) => type === "mod_item");
    const own = inline.reverse().map((each) => ({ file, node: each }));
    if (this.#isRoot(file)) return own;
    const folder = folderOf(file.replace(/\/mod\.rs$/, ""));
    const declaration = [`${folder}.rs`, `${folder}/mod.rs`, `${folder}/lib.rs`, `${folder}/main.rs`]
      .flatMap((each) => this.#file(each) ?? [])
      .flatMap((body) => modulesIn(body, moduleOfFile(file)))
      .find((each) => each.file !== file);
    const above = declaration && this.modulesAround(declaration);
    return above && [...above, declaration, ...own];
  }

  #follow(from: Item, path: readonly string[], kind: Kind, depth: number): Found {
    const name = path.at(-1);
    if (name === undefined || depth > longestChain) return undefined;
    if (path.length === 1) return this.#inScope(from, name, kind, depth);
    const modules = this.#follow(from, path.slice(0, -1), "mod_item", depth);
    return allOf(modules, (module) =>
      name === "super" ? this.#above(module) : this.#inBody(module, name, kind, depth),
    );
  }

  /** The first segment of a path. It is looked up in the blocks around it, and no further out than its module. */
  #inScope(from: Item, name: string, kind: Kind, depth: number): Found {
    const { crates } = this;
    const bodies = [from.node, ...ancestorsOf(from.node)].filter((node) => node.type === "block" || isModuleBody(node));
    const scopes = bodies.slice(0, bodies.findIndex(isModuleBody) + 1).map((node) => ({ file: from.file, node }));
    const module = scopes.at(-1);
    if (!module) return undefined;
    if (name === "self") return [module];
    if (name === "super") return this.#above(module);
    if (name === "crate") return this.#rootOf(from);
    for (const scope of scopes) {
      const found = this.#inBody(scope, name, kind, depth);
      if (found) return found;
    }
    if (kind === "function_item" || crates.declaresModule(crates.crateOf(from.file), name)) return undefined;
    const crate = crates.named(name, from.file);
    const library = crate === undefined ? undefined : this.#file(`${crate}/src/lib.rs`);
    return crate === undefined ? [] : library && [library];
  }

  /** What a module or a block declares under a name, or else imports under it, or else gets through a `*`. */
  #inBody(body: Item, name: string, kind: Kind, depth: number): Found {
    const { functions, imports } = this.crates.outline(body.file);
    const holds = (node: RustNode | undefined): boolean =>
      node?.start === body.node.start && node.type === body.node.type;
    const declared =
      kind === "mod_item"
        ? modulesIn(body, name)
        : functions
            .filter((node) => holds(node.parent) && nameOf(node) === name)
            .map((node) => ({ file: body.file, node }));
    if (declared.length > 0) return kind === "mod_item" ? allOf(declared, (each) => this.#bodyOf(each)) : declared;
    const own = imports.filter(({ node }) =>
      holds(ancestorsOf(node).find(({ type }) => type === "use_declaration")?.parent),
    );
    // `use notes::notes` starts with the name that it brings, and does not start at itself.
    const usable = own.filter((each) => kind !== "mod_item" || each.path[0] !== name);
    const named = usable.filter((each) => each.name === name);
    if (named.length > 0) return allOf(named, ({ path }) => this.#follow(body, path, kind, depth + 1));
    const key = `${body.file}:${body.node.start}:${name}:${kind}`;
    if (this.#open.has(key)) return undefined;
    this.#open.add(key);
    const globbed = usable
      .filter((each) => each.name === "*")
      .flatMap(({ path }) => this.#follow(body, path.slice(0, -1), "mod_item", depth + 1) ?? [])
      .map((module) => this.#inBody(module, name, kind, depth + 1))
      .filter((found) => found !== undefined);
    this.#open.delete(key);
    return globbed.length > 0 ? globbed.flat() : undefined;
  }

  #bodyOf(declaration: Item): Found {
    const { file, node } = declaration;
    const inline = fieldOf(node, "body");
    if (inline) return [{ file, node: inline }];
    if (attributesOf(node).some(({ path }) => path === "path")) return undefined;
    const folder = this.#isRoot(file) || file.endsWith("/mod.rs") ? folderOf(file) : file.replace(/\.rs$/, "");
    const names = [node, ...ancestorsOf(node)].filter(({ type }) => type === "mod_item").map(nameOf);
    const stem = [folder, ...names.reverse()].join("/");
    const body = this.#file(`${stem}.rs`) ?? this.#file(`${stem}/mod.rs`);
    return body && [body];
  }

  #above(module: Item): Found {
    const declaration = this.modulesAround(module)?.at(-1);
    return declaration?.node.parent && [{ file: declaration.file, node: declaration.node.parent }];
  }

  #rootOf(from: Item): Found {
    const around = this.modulesAround(from);
    const root = around && this.#file(around[0]?.file ?? from.file);
    return root && [root];
  }

  #isRoot(file: string): boolean {
    const inside = file.slice(this.crates.crateOf(file).length);
    return /^\/(?:src\/(?:lib|main)|build|(?:src\/bin|tests|examples|benches)\/(?:[^/]+|[^/]+\/main))\.rs$/.test(
      inside,
    );
  }

  #file(file: string): Item | undefined {
    const { files } = this.crates;
    if (!files.rust().includes(file)) return undefined;
    const node = this.#roots.get(file) ?? files.rustTree(file, []);
    this.#roots.set(file, node);
    return { file, node };
  }
}

function isModuleBody({ parent }: RustNode): boolean {
  return parent === undefined || parent.type === "mod_item";
}

function modulesIn({ file, node: body }: Item, name: string): Item[] {
  return body.children
    .filter((node) => node.type === "mod_item" && nameOf(node) === name)
    .map((node) => ({ file, node }));
}

/** Nothing where any of the answers is nothing. */
function allOf<Each>(items: readonly Each[] | undefined, find: (item: Each) => Found): Found {
  const answers = items?.map(find);
  return answers?.every((found) => found !== undefined) ? answers.flat() : undefined;
}
