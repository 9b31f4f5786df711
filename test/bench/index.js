// npm run bench -- [editor] [large] [engine] [import] [parsers] [types]
import { cpus } from "node:os";
import { buildLibrary } from "../../scripts/toolchain/library.js";

const parts = ["editor", "large", "engine", "import", "parsers", "types"];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : parts;
const unknown = chosen.find((part) => !parts.includes(part));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${parts.join(", ")}.`);
  process.exit(2);
}

buildLibrary();
console.log(`Node ${process.version} on ${process.platform}, ${cpus().length} × ${cpus()[0]?.model}\n`);
const large = chosen.includes("large");
if (large || chosen.includes("editor")) await (await import("./editor.js")).run({ large });
if (chosen.includes("engine")) await (await import("./engine.js")).run();
if (chosen.includes("import")) (await import("./import-time.js")).run();
if (chosen.includes("parsers")) await (await import("./parsers.js")).run();
if (chosen.includes("types")) (await import("./types.js")).run();
