import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { out, root } from "../toolchain/paths.js";
import { writeBundles } from "./bundles.js";
import { nativePackages } from "./native-packages.js";
import { thirdPartyNotices } from "./notices.js";
import { stageHelp, stagePage } from "./page.js";

/** Lays out the extension for one target as `client/layout.ts` expects it. */
export async function stageExtension(target) {
  const native = nativePackages(target);
  const folder = join(out, "extension", target);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });

  const bundled = await writeBundles(folder);
  // The compiler finds the `lib.*.d.ts` files beside its binary.
  cpSync(join(native.compiler, "lib"), join(folder, "compiler"), { recursive: true });
  if (target.startsWith("win32")) cpSync(join(native.esbuild, "esbuild.exe"), join(folder, "esbuild", "esbuild.exe"));
  else cpSync(join(native.esbuild, "bin", "esbuild"), join(folder, "esbuild", "esbuild"));

  // Astro's parser looks for this file in the folder above its own.
  cpSync(join(root, "node_modules", "@astrojs", "compiler", "dist", "astro.wasm"), join(folder, "astro.wasm"));

  // The server starts the parser for Rust from these files, on a thread of its own.
  const rustParser = [
    "web-tree-sitter/web-tree-sitter.cjs",
    "web-tree-sitter/web-tree-sitter.wasm",
    "tree-sitter-rust/tree-sitter-rust.wasm",
  ].map((path) => join(root, "node_modules", path));
  for (const path of rustParser) cpSync(path, join(folder, "parsers", basename(path)));

  stagePage(folder);
  stageHelp(folder);
  for (const name of ["icon.png", "callsight.hints.schema.json"])
    cpSync(join(root, "client", name), join(folder, name));
  for (const path of ["LICENSE", "callsight.schema.json", "syntaxes"]) {
    cpSync(join(root, path), join(folder, path), { recursive: true });
  }
  // The package of esbuild's binary has no licence file; the one of its API covers both.
  const binaries = [join(native.compiler, "lib"), join(root, "node_modules", "esbuild", "bin")];
  writeFileSync(join(folder, "ThirdPartyNotices.txt"), thirdPartyNotices([...bundled, ...rustParser, ...binaries]));

  const { version, license } = readJson("package.json");
  const manifest = { ...readJson("client/manifest.json"), version, license };
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  // Everything that is staged is meant to ship, and vsce warns where no file says so.
  writeFileSync(join(folder, ".vscodeignore"), "");
  return { folder, version };
}

function readJson(path) {
  return JSON.parse(readFileSync(join(root, path), "utf8"));
}
