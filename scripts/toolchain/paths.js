import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** The build, which is what the npm package holds. */
export const dist = join(root, "dist");

/** Everything that is generated and is not part of the npm package. */
export const out = join(root, "out");

/** Large downloads live outside the checkout, so that every clone shares them. */
export const cache = join(userCacheFolder(), "callsight");

function userCacheFolder() {
  if (process.env.XDG_CACHE_HOME) return process.env.XDG_CACHE_HOME;
  if (process.platform === "win32") return process.env.LOCALAPPDATA ?? join(homedir(), "AppData", "Local");
  if (process.platform === "darwin") return join(homedir(), "Library", "Caches");
  return join(homedir(), ".cache");
}
