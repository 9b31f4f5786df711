import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { tool } from "../toolchain/commands.js";
import { out } from "../toolchain/paths.js";
import { hostTarget } from "./native-packages.js";
import { stageExtension } from "./stage.js";

/** Builds the extension for one target and returns the path of its `.vsix`. */
export async function buildVsix(target = hostTarget) {
  const { folder, version } = await stageExtension(target);
  return packFolder(folder, join(out, `callsight-${version}-${target}.vsix`), [
    "--target",
    target,
    "--no-rewrite-relative-links",
  ]);
}

/** Packs a folder that holds a finished extension. */
export function packFolder(folder, vsix, flags) {
  mkdirSync(dirname(vsix), { recursive: true });
  const args = ["package", "--no-dependencies", "--allow-missing-repository", "--out", vsix, ...flags];
  tool("@vscode/vsce", "vsce", args, { cwd: folder, stdio: "pipe" });
  return vsix;
}
