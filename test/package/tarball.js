import { root } from "../../scripts/toolchain/paths.js";
import { pack } from "../../scripts/toolchain/tarballs.js";

/** Packs the checkout into a folder, as a release would, and returns the tarball's path. */
export function packTarball(folder) {
  return pack(root, folder);
}
