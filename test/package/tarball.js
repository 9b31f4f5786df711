import { join } from "node:path";
import { npm } from "../../scripts/toolchain/commands.js";

/** Packs the checkout into a folder, as a release would, and returns the tarball's path. */
export function packTarball(folder) {
  const printed = npm(["pack", "--pack-destination", folder], { stdio: "pipe" });
  return join(folder, printed.trim().split(/\r?\n/).at(-1));
}
