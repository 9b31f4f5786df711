import { extname, relative } from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildFailure, Loader, Message, Plugin } from "esbuild";
import MagicString from "magic-string";
import { applyBuildEdits } from "../build/apply.js";
import { normalizePath } from "../workspace/paths.js";
import type { RunOptions, RunSources, RunTarget } from "./model.js";
import { preloadSpecifier, resolvePlugin } from "./resolve-plugin.js";
import {
  captureRegistries,
  keepLocation,
  locationBanner,
  locationDefines,
  offerLeading,
  type SourceTransform,
} from "./transforms.js";

const loaders: Readonly<Record<string, Loader>> = {
  ".ts": "ts",
  ".mts": "ts",
  ".cts": "ts",
  ".tsx": "tsx",
  ".js": "jsx",
  ".mjs": "js",
  ".cjs": "js",
  ".jsx": "jsx",
};

const mostErrorsShown = 5;

/**
 * Writes an ES module that exports `modules`: for each of the target's modules, its name and a function that loads
 * it. They load one by one, so that a module that throws does not keep the next from loading.
 */
export async function bundle(
  sources: RunSources,
  target: RunTarget,
  cwd: string,
  outfile: string,
  buildEdits: RunOptions["buildEdits"],
): Promise<void> {
  const buildStep: SourceTransform = (file, source) => buildEdits && applyBuildEdits(buildEdits(file), file, source);
  const transforms: SourceTransform[] = [
    buildStep,
    offerLeading(target.leading),
    captureRegistries(target.registries),
    keepLocation,
  ];
  const prepare = (file: string): string | undefined => {
    const text: string | undefined = sources.text(file);
    return text === undefined ? undefined : apply(transforms, file, text);
  };
  // The user may type on while esbuild works, and the target's offsets hold only for the text as it is now.
  const places = [...target.registries, target.leading ?? []].flat();
  const edited: Set<string> = new Set(places.map(({ file }) => file));
  const prepared: Map<string, string | undefined> = new Map([...edited].map((file) => [file, prepare(file)]));
  const modules: string[] = moduleList(target, cwd);

  const esbuild = await import("esbuild");
  try {
    await esbuild.build({
      // With a name in the run's folder, its frames are known as the run's own.
      stdin: {
        contents: `export const modules = [${modules.join(", ")}];`,
        resolveDir: cwd,
        sourcefile: `${outfile}.js`,
      },
      absWorkingDir: cwd,
      outfile,
      bundle: true,
      format: "esm",
      platform: "node",
      target: `node${process.versions.node}`,
      tsconfig: target.tsconfig,
      // Without this, esbuild picks a package's "module" build, which only bundlers can load.
      conditions: [],
      loader: { ".css": "empty" },
      define: locationDefines,
      banner: { js: locationBanner(target.modules.at(-1) ?? outfile) },
      sourcemap: "inline",
      sourcesContent: false,
      keepNames: true,
      // A registration is a side effect, whatever package.json says.
      ignoreAnnotations: true,
      logLevel: "silent",
      plugins: [resolvePlugin(sources), loadPlugin((file) => prepared.get(file) ?? prepare(file))],
    });
  } catch (error) {
    const messages: Message[] | undefined = (error as Partial<BuildFailure>).errors;
    if (!messages?.length) throw error;
    throw new Error(messages.slice(0, mostErrorsShown).map(describeMessage).join("\n"), { cause: error });
  }
}

/** The source text of each item of `modules`, in the order of loading. */
function moduleList({ setup, preloads = [], modules }: RunTarget, cwd: string): string[] {
  const item = (role: "setup" | "preload" | "module", name: string, specifier: string): string =>
    `{ role: "${role}", name: ${JSON.stringify(name)}, load: () => import(${JSON.stringify(specifier)}) }`;
  const preloaded = (late: boolean): string[] =>
    preloads
      .filter(({ isLate }) => isLate === late)
      .map((preload) => item("preload", preload.specifier, preloadSpecifier(preload)));
  return [
    ...(setup === undefined ? [] : [item("setup", relative(cwd, setup), setup)]),
    ...preloaded(false),
    ...modules.map((file) => item("module", relative(cwd, file), file)),
    ...preloaded(true),
  ];
}

function loadPlugin(textOf: (file: string) => string | undefined): Plugin {
  return {
    name: "callsight-load",
    setup(build): void {
      build.onLoad({ filter: /\.([cm]?[jt]s|[jt]sx)$/, namespace: "file" }, ({ path }) => {
        const file: string = normalizePath(path);
        const text: string | undefined = textOf(file);
        return text === undefined ? undefined : { contents: text, loader: loaders[extname(file)] };
      });
    },
  };
}

function apply(transforms: readonly SourceTransform[], file: string, text: string): string {
  const source: MagicString = new MagicString(text);
  for (const transform of transforms) transform(file, source);
  if (!source.hasChanged()) return text;
  const map = source.generateMap({ source: pathToFileURL(file).href, hires: "boundary", includeContent: true });
  return `${source.toString()}\n//# sourceMappingURL=${map.toUrl()}`;
}

function describeMessage({ text, location }: Message): string {
  return location ? `${location.file}:${location.line}: ${text}` : text;
}
