import { getNodeValue } from "jsonc-parser";
import { parseDocument, withinDepthLimit } from "./json-document.js";
import { isRecord } from "./packages.js";
import { folderOf, resolvePath } from "./paths.js";

/** The folders that a tsconfig names, as absolute paths. They are read without the compiler, which may never start. */
export interface ConfigOutline {
  readonly folder: string;
  readonly outDir?: string;
  readonly declarationDir?: string;
  readonly rootDir?: string;
  /** Set where the config or one of its bases is nested so deeply that the compiler may stop on it. */
  readonly isTooDeep?: true;
}

type TextOf = (path: string) => string | undefined;

export function outlineOf(config: string, textOf: TextOf): ConfigOutline {
  const folder = folderOf(config);
  const seen = new Set<string>();

  function read(path: string): Partial<ConfigOutline> {
    if (seen.has(path)) return {};
    seen.add(path);
    const text = textOf(path) ?? "";
    if (withinDepthLimit(text).problem) return { isTooDeep: true };
    const { tree } = parseDocument(text);
    const json: unknown = tree && getNodeValue(tree);
    if (!isRecord(json)) return {};
    const at = folderOf(path);
    const bases = [json.extends].flat().flatMap((name) => (typeof name === "string" && baseOf(name, at, textOf)) || []);
    const outline = Object.assign({}, ...bases.map(read));
    const options = isRecord(json.compilerOptions) ? json.compilerOptions : {};
    for (const key of ["outDir", "declarationDir", "rootDir"]) {
      const value = options[key];
      if (typeof value === "string") outline[key] = pathIn(at, value, folder);
    }
    return outline;
  }

  return { ...read(config), folder };
}

/** The file that an `extends` names by a relative path, if it exists. */
export function baseOf(name: string, folder: string, textOf: TextOf): string | undefined {
  if (!name.startsWith(".")) return undefined;
  const path = pathIn(folder, name, folder);
  return [path, `${path}.json`].find((candidate) => textOf(candidate) !== undefined);
}

/** A path as written in a config in `folder`, which the config in `configDir` may extend. */
function pathIn(folder: string, written: string, configDir: string): string {
  const path = written.replace(/^\$\{configDir\}/, () => configDir);
  return resolvePath(folder, path).replace(/(?<=.)\/$/, "");
}
