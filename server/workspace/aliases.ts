import { folderOf, joinPath } from "./paths.js";

/** Patterns of specifiers, each with the absolute paths that it stands for, as in a tsconfig's `paths`. */
export type Paths = Readonly<Record<string, readonly string[]>>;

/** Where a specifier may lead, by the longest pattern first. */
export function mappedPaths(paths: Paths, specifier: string): string[] {
  return Object.entries(paths)
    .flatMap(([pattern, targets]) => {
      const [prefix = "", suffix] = pattern.split("*");
      if (suffix === undefined) return pattern === specifier ? { prefix, found: targets } : [];
      if (!specifier.startsWith(prefix) || !specifier.endsWith(suffix)) return [];
      const middle = specifier.slice(prefix.length, specifier.length - suffix.length);
      return { prefix, found: targets.map((target) => joinPath(target.replace("*", () => middle))) };
    })
    .sort((a, b) => b.prefix.length - a.prefix.length)
    .flatMap(({ found }) => found);
}

export const isBundlerConfig = (path: string): boolean =>
  /\/(?:(?:electron\.)?vite|webpack|rspack|vue|svelte|astro|wxt)(?:\.[\w-]+)*\.(?:config|conf)(?:\.[\w-]+)*\.[cm]?[jt]s$/.test(
    path,
  );

/** An alias's name, and a value that is a string or a call such as `resolve(__dirname, "src")`. */
const entry =
  /(?:\bfind:\s*["']([^"']+)["'],\s*replacement|["']([^"'\s]+)["']|([\w$]+))\s*:\s*((?:[\w.]+\((?:new )?)*(?:(?:__dirname|import\.meta\.dirname|process\.cwd\(\)),\s*)?(?:["'][^"']*["'](?:,\s*(?=["']))?)+)(?!\s*\+)/g;

/** The aliases that a bundler's config spells out. It is read as text and never run. */
export function bundlerAliases(config: string, source: string): Paths {
  const text = source.replace(/^\s*\/\/.*/gm, "");
  const folder = folderOf(config);
  const paths: Record<string, string[]> = Object.create(null);
  const add = (name: string, target: string): void => {
    paths[name] = [...(paths[name] ?? []), target];
    paths[`${name}/*`] = [...(paths[`${name}/*`] ?? []), `${target}/*`];
  };
  for (const [, list = ""] of text.matchAll(/\balias\s*:\s*(\{[^}]*\}|\[[^\]]*\])/g)) {
    for (const [, found, quoted, bare, value = ""] of list.matchAll(entry)) {
      const segments = [...value.matchAll(/["']([^"']*)["']/g)].map(([, segment = ""]) => segment);
      add((found ?? quoted ?? bare ?? "").replace(/\/\*?$/, ""), joinPath(folder, ...segments).replace(/\/\*?$/, ""));
    }
  }
  // These tools have an alias without being told.
  if (/\/vue\.config\./.test(config)) add("@", `${folder}/src`);
  if (/\/svelte\.config\./.test(config)) add("$lib", `${folder}/src/lib`);
  if (/\/wxt\.config\./.test(config)) {
    const sources = joinPath(folder, /\bsrcDir\s*:\s*["']([^"']+)["']/.exec(text)?.[1] ?? ".");
    for (const name of ["@", "~"]) add(name, sources);
  }
  return paths;
}
