import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { npm } from "../toolchain/commands.js";
import { out, root } from "../toolchain/paths.js";

/** VS Code, TypeScript and esbuild all name these platforms alike. */
export const targets = ["linux-x64", "linux-arm64", "darwin-x64", "darwin-arm64", "win32-x64", "win32-arm64"];

export const hostTarget = `${process.platform}-${process.arch}`;

export function requireTarget(target) {
  if (!targets.includes(target)) throw new Error(`There is no .vsix for ${target}. Choose from ${targets.join(", ")}.`);
}

/** Returns the folders of the packages that hold a target's compiler and esbuild binaries. */
export function nativePackages(target) {
  requireTarget(target);
  return {
    compiler: nativePackage(`@typescript/typescript-${target}`, "typescript"),
    esbuild: nativePackage(`@esbuild/${target}`, "esbuild"),
  };
}

/** A binary only talks to the JavaScript API of its own version. */
function nativePackage(name, apiPackage) {
  const installed = join(root, "node_modules", name);
  if (existsSync(installed)) return installed;

  const { version } = JSON.parse(readFileSync(join(root, "node_modules", apiPackage, "package.json"), "utf8"));
  const folder = join(out, "native", `${name}@${version}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, dependencies: { [name]: version } }));
  // Without --force, npm refuses a package that is made for another platform.
  npm(["install", "--force", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"], { cwd: folder });
  return join(folder, "node_modules", name);
}
