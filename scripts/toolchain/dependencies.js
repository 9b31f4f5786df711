import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { npm } from "./commands.js";
import { root } from "./paths.js";

/** Installs the locked dependencies, unless `node_modules` has them already. */
export function ensureDependencies() {
  if (dependenciesAreCurrent()) return;
  console.log("Installing dependencies…");
  // No dependency needs its install script here, and this package's `prepare` would build a second time.
  npm(["install", "--no-save", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]);
}

function dependenciesAreCurrent() {
  const record = join(root, "node_modules", ".package-lock.json");
  if (!existsSync(record)) return false;
  const installed = packagesIn(record);
  return Object.entries(packagesIn(join(root, "package-lock.json"))).every(
    ([path, locked]) => path === "" || (installed[path] ? installed[path].version === locked.version : locked.optional),
  );
}

function packagesIn(lockfile) {
  return JSON.parse(readFileSync(lockfile, "utf8")).packages;
}
