import { delimiter, dirname, join } from "node:path";
import { installCached, installNode } from "./cached-installs.js";

const version = "4.139.1";
const nodeMajor = 24;

/**
 * Installs code-server, a real VS Code that comes from npm, unless it is cached already.
 * It needs a newer Node than this project does, so it gets one of its own.
 */
export function installCodeServer() {
  if (process.platform === "win32") throw new Error("code-server does not run on Windows. Install VS Code instead.");
  const node = installNode(nodeMajor);
  const folder = installCached(`code-server-v${version}`, [`code-server@${version}`, "--unsafe-perm"], {
    notice: `Installing code-server ${version}. This takes a few minutes, once.`,
    node,
    env: {
      ...process.env,
      PATH: `${dirname(node)}${delimiter}${process.env.PATH}`,
      npm_config_nodedir: dirname(dirname(node)),
      // code-server reads the version of Node from this, and `npm run` has set it to that of the project's own Node.
      npm_config_user_agent: undefined,
    },
  });
  return { node, entry: join(folder, "node_modules", "code-server", "out", "node", "entry.js") };
}
