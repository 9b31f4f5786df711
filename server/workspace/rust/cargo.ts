import { parse, TomlError } from "smol-toml";

/** What a `Cargo.toml` says about a crate. Names are spelled as code imports them, with `_` for `-`. */
export interface CargoManifest {
  /** The names of its package and of its library. */
  readonly names: readonly string[];
  /** The files that it names as the roots of its targets, in place of `src/lib.rs` and `src/main.rs`. */
  readonly roots: readonly string[];
  /** Those of every target platform, and those that a workspace offers to its members. */
  readonly dependencies: readonly Dependency[];
}

export interface Dependency {
  readonly name: string;
  /** It differs from `name` in `kinds = { package = "shared-kinds" }`. */
  readonly package: string;
  /** Absent where it comes from a path, a repository or the workspace. */
  readonly version: string | undefined;
}

type Table = Readonly<Record<string, unknown>>;

const tableOf = (value: unknown): Table => (typeof value === "object" && value !== null ? (value as Table) : {});
const textOf = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
const asImported = (name: string): string => name.replaceAll("-", "_");

/** Nothing where the text is no TOML. */
export function parseToml(text: string): Table | undefined {
  try {
    return parse(text, { integersAsBigInt: "asNeeded" });
  } catch (error) {
    if (error instanceof TomlError) return undefined;
    throw error;
  }
}

export function readCargoManifest(text: string): CargoManifest | undefined {
  const root = parseToml(text);
  if (!root) return undefined;
  const holders = [root, root.workspace, ...Object.values(tableOf(root.target))];
  return {
    names: [root.package, root.lib].flatMap((each) => textOf(tableOf(each).name) ?? []).map(asImported),
    roots: [root.lib, root.bin, root.example, root.test].flat().flatMap((each) => textOf(tableOf(each).path) ?? []),
    dependencies: holders
      .flatMap((holder) => Object.entries(tableOf(tableOf(holder).dependencies)))
      .map(([name, given]) => ({
        name: asImported(name),
        package: asImported(textOf(tableOf(given).package) ?? name),
        version: textOf(given) ?? textOf(tableOf(given).version),
      })),
  };
}
