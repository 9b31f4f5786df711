import { mkdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { tool } from "../toolchain/commands.js";
import { out } from "../toolchain/paths.js";
import { archiveFaults, readArchive } from "./archive.js";
import { hostTarget } from "./native-packages.js";
import { stageExtension } from "./stage.js";

/** Builds the extension for one target, checks the archive, and returns the path of its `.vsix`. */
export async function buildVsix(target = hostTarget) {
  const { folder, version } = await stageExtension(target);
  const vsix = join(out, `callsight-${version}-${target}.vsix`);
  packFolder(folder, vsix, ["--target", target, "--no-rewrite-relative-links"]);
  const faults = archiveFaults(await readArchive(vsix), target);
  if (faults.length === 0) return vsix;
  // Left in place, it could be released with the good ones.
  rmSync(vsix);
  throw new Error([`The .vsix for ${target} is faulty, and was removed:`, ...faults].join("\n  "));
}

/** Packs a folder that holds a finished extension. */
export function packFolder(folder, vsix, flags) {
  mkdirSync(dirname(vsix), { recursive: true });
  const args = ["package", "--no-dependencies", "--allow-missing-repository", "--out", vsix, ...flags];
  tool("@vscode/vsce", "vsce", args, { cwd: folder, stdio: "pipe" });
  return vsix;
}
