// Packs the npm packages. `callsight-runtime` is the engine of `callsight` under another name, with no dependency.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, sep } from "node:path";
import { npm } from "./commands.js";
import { dist, root } from "./paths.js";

const readme = `# callsight-runtime

Callsight's registry and conversion engine, with no dependency. It has the exports of \`callsight\`, and its subpaths
\`/inspect\`, \`/text\`, \`/json-schema\` and \`/argv\`.

The checker and the build step are in the \`callsight\` package, which can be a development dependency beside this one.
`;

/** Packs the current build into a folder, and returns the tarball's path. */
export function packRuntime(destination) {
  const stage = mkdtempSync(join(tmpdir(), "callsight-runtime-"));
  try {
    cpSync(join(dist, "engine"), join(stage, "dist", "engine"), { recursive: true });
    cpSync(join(dist, "shared"), join(stage, "dist", "shared"), { recursive: true, filter: isForBundlers });
    cpSync(join(root, "LICENSE"), join(stage, "LICENSE"));
    writeFileSync(join(stage, "README.md"), readme);
    writeFileSync(join(stage, "package.json"), `${JSON.stringify(manifest(), null, 2)}\n`);
    return pack(stage, destination);
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}

/** Packs the package in a folder, and returns the tarball's path. */
export function pack(source, destination) {
  mkdirSync(destination, { recursive: true });
  const printed = npm(["pack", "--pack-destination", destination], { cwd: source, stdio: "pipe" });
  return join(destination, printed.trim().split(/\r?\n/).at(-1));
}

/** The declarations are in `dist/engine/`, and only the checker uses the verdicts. */
function isForBundlers(path) {
  const [top] = relative(join(dist, "shared"), path).split(sep);
  return !path.endsWith(".d.ts") && top !== "verdict" && top !== "analysis.js";
}

function manifest() {
  const full = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const isOfEngine = (paths) => /"\.\/dist\/(?:engine|shared)\//.test(JSON.stringify(paths));
  const ofEngine = (table) => Object.fromEntries(Object.entries(table).filter(([, paths]) => isOfEngine(paths)));
  const { version, license, type, engines, main, types } = full;
  return {
    name: "callsight-runtime",
    version,
    description: "Callsight's registry and conversion engine, with no dependency.",
    ...{ license, type, engines, main, types },
    sideEffects: full.sideEffects.filter(isOfEngine),
    typesVersions: { "*": ofEngine(full.typesVersions["*"]) },
    exports: { ...ofEngine(full.exports), "./package.json": "./package.json" },
    files: ["dist"],
  };
}
