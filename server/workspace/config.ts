import picomatch from "picomatch";
import schema from "../../callsight.schema.json" with { type: "json" };
import { parseDocument, readValid, type TextProblem } from "./json-document.js";
import { folderOf, relativePath } from "./paths.js";

export type ConfiguredSeverity = "error" | "warning" | "information" | "hint" | "off";

/** What the schema allows in a `callsight.json`. */
interface Content {
  readonly severity?: Readonly<Record<string, ConfiguredSeverity>>;
  readonly exclude?: readonly string[];
  readonly discovery?: boolean;
  readonly externalNames?: readonly string[];
  readonly run?: {
    readonly envFile?: string;
    readonly setup?: string;
    readonly context?: Readonly<Record<string, unknown>>;
    readonly allow?: readonly string[];
  };
  readonly dialects?: readonly unknown[];
}

/** A `callsight.json`, without its mistakes. It governs the files under its folder that have no nearer one. */
export interface Config extends Content {
  readonly path: string;
  readonly folder: string;
  readonly problems: readonly TextProblem[];
  excludes(file: string): boolean;
}

export function parseConfig(path: string, text: string): Config {
  const { tree, problems } = parseDocument(text);
  const content = (tree && (readValid(tree, schema, problems) as Content | undefined)) ?? {};
  const folder = folderOf(path);
  const globs = (content.exclude ?? []).flatMap(readingsOf).filter(Boolean);
  const matches = picomatch(
    globs.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true, nonegate: true },
  );
  return { ...content, path, folder, problems, excludes: (file) => matches(relativePath(folder, file).normalize()) };
}

/**
 * A backslash may escape a character or separate folders, as on Windows, so a glob counts in both readings. macOS may
 * store an accent in a file's name apart from its letter, so the glob is composed, as is the path that it is matched against.
 */
function readingsOf(glob: string): string[] {
  const withSlashes = glob.replace(/\\(?![[\](){}])/g, "/");
  return [...new Set([glob, withSlashes])].map((each) => each.normalize().replace(/^\.?\/|\/$/g, ""));
}
