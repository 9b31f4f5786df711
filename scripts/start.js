import { join, relative } from "node:path";
import { run } from "./toolchain/commands.js";
import { buildLibrary, cli } from "./toolchain/library.js";
import { out, root } from "./toolchain/paths.js";
import { pack } from "./toolchain/tarballs.js";

const example = join(root, "examples", "shop");
const foundErrors = 1;

console.log("Building Callsight…");
buildLibrary();
// Imported late, because it needs the dependencies that the build has installed.
const { buildVsix } = await import("./extension/vsix.js");
const vsix = await buildVsix();
const tarball = pack(root, out);

console.log("\nThe Electron application in examples/notes has planted mistakes.\n\n$ callsight check\n");
run(process.execPath, [cli, "check"], { cwd: join(root, "examples", "notes"), status: foundErrors });

console.log("\nSo has examples/shop, which uses Callsight's own registry.\n\n$ callsight check\n");
run(process.execPath, [cli, "check"], { cwd: example, status: foundErrors });

const call = ["run", "cart.total", "19.99", "3"];
console.log(`\nIts functions can be run by name. The text is converted to numbers.\n\n$ callsight ${call.join(" ")}\n`);
run(process.execPath, [cli, ...call], { cwd: example });

console.log(`
To see the same in VS Code, install the extension and open the example:

  code --install-extension ${relative(root, vsix)}
  code ${relative(root, example)} ${relative(root, join(example, "src", "checkout.ts"))}

To check a project of your own, install the package in it:

  npm install --save-dev ${JSON.stringify(tarball)}
  npx callsight check
`);
