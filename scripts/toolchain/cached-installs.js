import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { npm } from "./commands.js";
import { cache } from "./paths.js";

/** Installs from npm into a folder of the cache, unless an earlier install there ran to its end. Returns the folder. */
export function installCached(name, args, { notice, ...options } = {}) {
  const folder = join(cache, name);
  const completed = join(folder, "completed");
  if (existsSync(completed)) return folder;
  if (notice) console.log(notice);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "private": true }\n');
  npm(["install", "--prefer-offline", "--no-audit", "--no-fund", ...args], { cwd: folder, ...options });
  writeFileSync(completed, "");
  return folder;
}

/** Installs the official build of a major version of Node, and returns its program. */
export function installNode(major) {
  const { platform, arch } = process;
  const system = platform === "win32" ? "win" : platform === "darwin" && arch === "arm64" ? "bin-darwin" : platform;
  const name = `node-${system}-${arch}`;
  const folder = installCached(`node-${major}`, [`${name}@${major}`]);
  return join(folder, "node_modules", name, "bin", platform === "win32" ? "node.exe" : "node");
}
