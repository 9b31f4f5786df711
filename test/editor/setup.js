import { join } from "node:path";
import { buildVsix, packFolder } from "../../scripts/extension/vsix.js";
import { out, root } from "../../scripts/toolchain/paths.js";
import { chooseHost } from "./hosts/choose.js";

/** Runs once: packages the extension and finds a VS Code for it. Having none fails the suite. */
export default async function setup(project) {
  const bridge = packFolder(join(root, "test/editor/bridge"), join(out, "test-bridge.vsix"), ["--skip-license"]);
  project.provide("extensions", [await buildVsix(), bridge]);

  const host = await chooseHost();
  console.log(`Testing in ${host.kind}: ${host.executable}`);
  project.provide("host", host);
}
