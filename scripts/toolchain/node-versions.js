import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { npm } from "./commands.js";
import { cache } from "./paths.js";

/** Installs the official build of a major version of Node from npm, unless it is cached, and returns its program. */
export function installNode(major) {
  const { platform, arch } = process;
  const system = platform === "win32" ? "win" : platform === "darwin" && arch === "arm64" ? "bin-darwin" : platform;
  const name = `node-${system}-${arch}`;
  const folder = join(cache, `node-${major}`);
  const completed = join(folder, "completed");
  if (!existsSync(completed)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "package.json"), '{ "private": true }\n');
    npm(["install", "--prefer-offline", "--no-audit", "--no-fund", `${name}@${major}`], { cwd: folder });
    writeFileSync(completed, "");
  }
  return join(folder, "node_modules", name, "bin", platform === "win32" ? "node.exe" : "node");
}
