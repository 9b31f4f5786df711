// Lets CommonJS require `callsight/plugin`, `callsight/jest` and `callsight/register`. Node itself loads the ES modules behind them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dist } from "./paths.js";
import { writeChanged } from "./write-changed.js";

const plugin = `"use strict";
const callsight = require("../server/build/plugin.js").default;

// A handwritten config uses the object itself, and a compiled default import may look for \`default\`.
module.exports = { ...callsight, default: callsight };
`;

const register = `"use strict";
// Node repeats \`--require\` in the thread of its hooks, where version 22 cannot require an ES module.
if (!require("node:worker_threads").isInternalThread) require("../server/build/register.js");
`;

const pluginExport = `declare const required: typeof callsight & { default: typeof callsight };
export = required;`;

export function buildRequiredBuildStep() {
  const declarations = readFileSync(join(dist, "server", "build", "plugin.d.ts"), "utf8");
  const jestDeclarations = readFileSync(join(dist, "server", "build", "jest.d.ts"), "utf8");
  const files = {
    "jest.cjs": plugin.replace("plugin.js", "jest.js"),
    "jest.d.cts": jestDeclarations.replace("export default callsight;", pluginExport),
    "plugin.cjs": plugin,
    "plugin.d.cts": declarations.replace("export default callsight;", pluginExport),
    "register.cjs": register,
    "register.d.cts": "export {};\n",
  };
  for (const [name, text] of Object.entries(files)) writeChanged(join(dist, "require", name), text);
}
