import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { tool } from "./commands.js";
import { ensureDependencies } from "./dependencies.js";
import { buildEngine } from "./engine.js";
import { writeExplanations } from "./explanations.js";
import { dist, root } from "./paths.js";
import { buildRequiredBuildStep } from "./required-build-step.js";

/** The folders of `dist/` that mirror no folder of sources. */
const generated = ["engine", "require", "parsers", "explanations"];

export const cli = join(dist, "server", "cli", "main.js");

/** Compiles the npm package into `dist/`, installing what that takes. */
export function buildLibrary() {
  ensureDependencies();
  tool("typescript", "tsc", ["-p", "tsconfig.build.json"]);
  removeStaleFiles("");
  buildEngine();
  buildRequiredBuildStep();
  bundleCommandLine();
  carryRustGrammar();
  writeExplanations(join(dist, "explanations"), ".md");
  chmodSync(cli, 0o755);
}

/** Node takes a third of a second to load the command line's own modules one by one. Its packages stay packages. */
function bundleCommandLine() {
  // It is loaded only now, since a fresh clone has to install it first.
  createRequire(import.meta.url)("esbuild").buildSync({
    absWorkingDir: root,
    entryPoints: ["server/cli/main.ts"],
    outdir: dirname(cli),
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    packages: "external",
    format: "esm",
    platform: "node",
    target: "node20",
    logLevel: "warning",
  });
}

/** The grammar's own package has a native install step, so Callsight carries its WebAssembly and does not depend on it. */
function carryRustGrammar() {
  const files = { "tree-sitter-rust.wasm": "tree-sitter-rust.wasm", LICENSE: "tree-sitter-rust.LICENSE" };
  mkdirSync(join(dist, "parsers"), { recursive: true });
  for (const [from, to] of Object.entries(files)) {
    const [bytes, path] = [
      readFileSync(join(root, "node_modules", "tree-sitter-rust", from)),
      join(dist, "parsers", to),
    ];
    if (!existsSync(path) || !bytes.equals(readFileSync(path))) writeFileSync(path, bytes);
  }
}

/** The compiler leaves the output of deleted sources behind. Emptying `dist/` would break whatever runs from it. */
function removeStaleFiles(folder) {
  for (const name of readdirSync(join(dist, folder))) {
    const path = join(folder, name);
    if (generated.includes(path)) continue;
    const source = join(root, path.replace(/\.(?:d\.([cm]?)ts|([cm]?)js)$/, ".$1$2ts"));
    if (!existsSync(source)) rmSync(join(dist, path), { recursive: true });
    else if (statSync(join(dist, path)).isDirectory()) removeStaleFiles(path);
  }
}
