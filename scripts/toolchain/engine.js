// Builds `dist/engine/`, which Node, Jest and TypeScript read. Bundlers read the ES modules in `dist/shared/` instead.
// The code and the declarations exist once, as CommonJS. The ES modules here only re-export them, so a program that
// both imports and requires the package has one engine and one set of types.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join, posix } from "node:path";
import { dist, root } from "./paths.js";
import { writeChanged } from "./write-changed.js";

const folder = join(dist, "engine");

/** The name of each entry point, and its module in `shared/`. */
const entries = {
  index: "index",
  inspect: "inspect/index",
  text: "strings/index",
  schema: "json-schema/index",
  argv: "argv/index",
};

/** Takes what the compiler has written to `dist/shared/`. */
export function buildEngine() {
  const code = bundle();
  const files = new Map([["engine.cjs", code], ...entryFiles(loading(code)), ...declarationFiles()]);
  mkdirSync(folder, { recursive: true });
  for (const [path, text] of files) writeChanged(join(folder, path), text);
  for (const found of readdirSync(folder, { recursive: true })) {
    const path = found.replaceAll("\\", "/");
    if (/\.[cm][jt]s$/.test(path) && !files.has(path)) rmSync(join(folder, path));
  }
}

/** One file, since Node takes longer to find and open a hundred small modules than to run them. */
function bundle() {
  const lines = Object.entries(entries).map(([name, module]) => `export * as ${name} from "./${module}.js";`);
  lines.push('export { installAccelerators } from "./generate/accelerator.js";');
  const stdin = { contents: lines.join("\n"), resolveDir: join(dist, "shared") };
  return esbuild({ stdin, format: "cjs", banner: { js: '"use strict";' } }).outputFiles[0].text;
}

function exportedNames(module) {
  const { metafile } = esbuild({ entryPoints: [`dist/shared/${module}.js`], format: "esm", metafile: true });
  return Object.values(metafile.outputs)[0].exports;
}

function esbuild(options) {
  const common = { absWorkingDir: root, bundle: true, write: false, platform: "neutral", logLevel: "warning" };
  // It is loaded only now, since a fresh clone has to install it first.
  return createRequire(import.meta.url)("esbuild").buildSync({ ...common, target: "es2022", ...options });
}

/** `callsight` and `callsight-runtime` each hold the bundle. Where it is the same, a process runs only the first. */
function loading(code) {
  const hash = createHash("sha256").update(code).digest("hex").slice(0, 16);
  return [
    `const key = Symbol.for("callsight.engine.${hash}");`,
    'const engine = globalThis[key] ?? require("./engine.cjs");',
    "Reflect.defineProperty(globalThis, key, { value: engine, configurable: true });",
  ];
}

function* entryFiles(load) {
  for (const [name, module] of Object.entries(entries)) {
    const names = exportedNames(module);
    yield* entryPair(name, name, names, load);
    // This is `shared/node.ts`: the same exports, with generated code for what is used often.
    if (name === "index") yield* entryPair("node", name, names, [...load, "engine.installAccelerators();"]);
  }
}

function* entryPair(file, entry, names, setUp) {
  const lines = [
    '"use strict";',
    ...setUp,
    'Object.defineProperty(exports, "__esModule", { value: true });',
    ...names.map((name) => `exports.${name} = engine.${entry}.${name};`),
  ];
  yield [`${file}.cjs`, `${lines.join("\n")}\n`];
  // Only Node imports these files, and its main entry is `node.mjs`.
  if (file !== "index") yield [`${file}.mjs`, `export { ${names.join(", ")} } from "./${file}.cjs";\n`];
}

/** The declarations that the entry points reach, renamed so that TypeScript takes them for CommonJS. */
function* declarationFiles() {
  for (const [name, module] of Object.entries(entries)) {
    yield [`${name}.d.cts`, `export * from "./types/${module}.cjs";\n`];
    yield [`${name}.d.mts`, `export * from "./${name}.cjs";\n`];
  }
  const reached = new Set(Object.values(entries));
  for (const module of reached) {
    const declarations = readFileSync(join(dist, "shared", `${module}.d.ts`), "utf8");
    const renamed = declarations.replace(/(from |import ?\(?)"(\.\.?\/[^"]+)\.js"/g, (_, keyword, path) => {
      reached.add(posix.join(posix.dirname(module), path));
      return `${keyword}"${path}.cjs"`;
    });
    yield [`types/${module}.d.cts`, renamed];
  }
}
