import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { npm } from "./commands.js";
import { cache } from "./paths.js";

const version = "4.139.1";
const nodeMajor = 24;

/**
 * Installs code-server, a real VS Code that comes from npm, unless it is cached already.
 * It needs a newer Node than this project does, so it gets one of its own.
 */
export function installCodeServer() {
  if (process.platform === "win32") throw new Error("code-server does not run on Windows. Install VS Code instead.");

  const folder = join(cache, `code-server-${version}`);
  const nodePackage = `node-${process.platform === "darwin" && process.arch === "arm64" ? "bin-" : ""}${process.platform}-${process.arch}`;
  // Separate folders, because npm prunes the Node package from one that it shares with code-server.
  const nodeHome = join(folder, "node", "node_modules", nodePackage);
  const installed = {
    node: join(nodeHome, "bin", "node"),
    entry: join(folder, "editor", "node_modules", "code-server", "out", "node", "entry.js"),
  };
  const completed = join(folder, "completed");
  if (existsSync(completed)) return installed;

  console.log(`Installing code-server ${version} in ${folder}. This takes a few minutes, once.`);
  rmSync(folder, { recursive: true, force: true });
  installInto(join(folder, "node"), [`${nodePackage}@${nodeMajor}`]);
  installInto(join(folder, "editor"), [`code-server@${version}`, "--unsafe-perm"], {
    node: installed.node,
    env: {
      ...process.env,
      PATH: `${join(nodeHome, "bin")}${delimiter}${process.env.PATH}`,
      npm_config_nodedir: nodeHome,
      // code-server reads the version of Node from this, and `npm run` has set it to that of the project's own Node.
      npm_config_user_agent: undefined,
    },
  });
  writeFileSync(completed, "");
  return installed;
}

function installInto(folder, args, options = {}) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "private": true }\n');
  npm(["install", "--no-audit", "--no-fund", ...args], { cwd: folder, ...options });
}
