// Builds a .vsix for each target that is named, or else for this machine: npm run package -- win32-x64
import { ensureDependencies } from "./toolchain/dependencies.js";

ensureDependencies();
// Imported late, because it needs the dependencies that were just installed.
const { buildVsix } = await import("./extension/vsix.js");

const targets = process.argv.slice(2);
for (const target of targets.length > 0 ? targets : [undefined]) console.log(await buildVsix(target));
