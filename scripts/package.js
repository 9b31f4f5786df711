// Builds a .vsix for each target that is named, for all six, or else for this machine: npm run package -- win32-x64
// It also packs `callsight` and `callsight-runtime` for npm.
import { ensureDependencies } from "./toolchain/dependencies.js";
import { out, root } from "./toolchain/paths.js";
import { pack, packRuntime } from "./toolchain/tarballs.js";

ensureDependencies();
// Imported late, because they need the dependencies that were just installed.
const { hostTarget, requireTarget, targets } = await import("./extension/native-packages.js");
const { buildVsix } = await import("./extension/vsix.js");

const named = process.argv.slice(2).flatMap((name) => (name === "all" ? targets : [name]));
try {
  for (const target of named) requireTarget(target);
  for (const target of new Set(named.length > 0 ? named : [hostTarget])) console.log(await buildVsix(target));
  // Packing the checkout builds it, so that comes first.
  console.log(pack(root, out));
  console.log(packRuntime(out));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
