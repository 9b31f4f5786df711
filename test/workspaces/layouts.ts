import { maximumFileBytes } from "../../server/workspace/read-text.js";

export interface Layout {
  readonly files: Record<string, string | Uint8Array>;
  /** Each link, and the folder that it leads to. */
  readonly links?: Record<string, string>;
  /** `file:line code text`, where the text is what is underlined. A warning has `?` after its code. */
  readonly found: readonly string[];
}

const json = (value: unknown) => JSON.stringify(value, undefined, 1);
const options = (compilerOptions: object, rest = {}) => json({ compilerOptions, ...rest });

export const registry = `import { createRegistry } from "callsight";
export const registry = createRegistry();
registry.register("add", (a: number, b: number) => a + b);
`;
export const using = (from: string, code: string) => `import { registry } from "${from}";\n${code}\n`;
/** A right call and a wrong name, so that the wrong one shows the registry to be found and closed. */
export const calling = (from: string) => using(from, 'registry.call("add", 1, 2); registry.call("nope");');
/** Only the checker knows that the argument is wrong, so its project must have loaded. */
const typed = (from: string, values: string) =>
  using(from, `import { text } from "${values}"; registry.call("add", 1, text());`);
const values = "export function text() { return [String(Math.random())].join(); }";
const nope = (file: string) => `${file}:2 unknown-name "nope"`;
const mistyped = (file: string) => `${file}:2 argument-type text()`;
const plain = { "src/registry.ts": registry, "src/main.ts": calling("./registry.js") };
const extra = (from: string, name = "extra") => using(from, `registry.register("${name}", () => 1);`);

/** If it were read, it would give a duplicate, open the registry and get a diagnostic. */
const harmful = (from: string) =>
  using(from, 'registry.register("add", () => 1); registry.register(process.title, () => 1); registry.call("add");');

const monorepo = {
  "packages/core/package.json": json({ name: "@acme/core", exports: "./dist/index.js" }),
  "packages/core/tsconfig.json": options({ outDir: "dist", rootDir: "src" }),
  "packages/core/src/index.ts": registry,
  "packages/plugin/package.json": json({ name: "@acme/plugin" }),
  "packages/plugin/index.ts": extra("../core/src/index.js"),
  "packages/app/package.json": json({ name: "@acme/app" }),
  "packages/app/main.ts": `${calling("@acme/core")}registry.call("extra");`,
};

export const monorepos: Record<string, Layout> = {
  "npm workspaces, with one registry reached by two paths": {
    files: { ...monorepo, "package.json": json({ workspaces: ["packages/*"] }) },
    links: { "node_modules/@acme/core": "packages/core" },
    found: [nope("packages/app/main.ts")],
  },
  "pnpm workspaces, built": {
    files: {
      ...monorepo,
      "pnpm-workspace.yaml": "packages:\n  - packages/*\n",
      "packages/core/dist/index.js": registry.replaceAll(": number", ""),
    },
    links: { "packages/app/node_modules/@acme/core": "packages/core" },
    found: [nope("packages/app/main.ts")],
  },
};

const accented = using("./registry.js", '/* é */ registry.call("größe"); registry.call("grün");');
const padding = `\n//${"x".repeat(maximumFileBytes)}`;

export const layouts: Record<string, Layout> = {
  ...monorepos,
  "no config": {
    files: { "registry.ts": registry, "values.ts": values, "main.ts": typed("./registry", "./values") },
    found: [mistyped("main.ts")],
  },
  "a solution with unbuilt references, a file in two projects and one outside all": {
    files: {
      "tsconfig.json": json({ files: [], references: [{ path: "core" }, { path: "tsconfig.app.json" }] }),
      "core/tsconfig.json": options({ composite: true, outDir: "../out/core" }),
      "core/registry.ts": registry,
      "core/values.ts": values,
      "tsconfig.app.json": options(
        { paths: { "@/*": ["./core/*"] } },
        { include: ["app"], references: [{ path: "core" }] },
      ),
      "tsconfig.test.json": json({ extends: "./tsconfig.app.json" }),
      "app/main.ts": typed("@/registry", "@/values"),
      "scripts/outside.ts": typed("../core/registry", "../core/values"),
    },
    found: [mistyped("app/main.ts"), mistyped("scripts/outside.ts")],
  },
  "an extends chain written for TypeScript 4 and 5": {
    files: {
      "tsconfig.json": json({ extends: ["@tsconfig/absent", "./.nuxt/tsconfig.json", "./config/middle"] }),
      "config/middle.json": options({ target: "ES5", importsNotUsedAsValues: "error" }, { extends: "./base.json" }),
      "config/base.json": options({
        baseUrl: "../src",
        paths: { "~/*": ["lib/*"] },
        moduleResolution: "node",
        suppressImplicitAnyIndexErrors: true,
      }),
      "src/lib/registry.ts": registry,
      "src/values.ts": values,
      "src/main.ts": typed("~/registry", "values"),
    },
    found: [mistyped("src/main.ts")],
  },
  "jsconfig.json, JSDoc types and CommonJS": {
    files: {
      "jsconfig.json": options({ module: "commonjs" }),
      "registry.js": `const registry = require("callsight").createRegistry();
/** @param {number} a */
function twice(a) { return a * 2; }
registry.register("twice", twice);
module.exports = { registry };`,
      "main.cjs": 'const { registry } = require("./registry");\nregistry.call("twice", "a"); registry.call("nope");',
    },
    found: ['main.cjs:2 argument-type "a"', nope("main.cjs")],
  },
  "symlink loops": {
    files: plain,
    links: { "src/up": ".", "src/again": "src", "src/a": "src/b", "src/b": "src/a" },
    found: [nope("src/main.ts")],
  },
  "a registry from an installed package is open": {
    files: {
      ...plain,
      "node_modules/host/package.json": json({ name: "host", types: "index.d.ts" }),
      "node_modules/host/index.d.ts": 'export declare const registry: import("callsight").Registry;',
      "src/guest.ts": using("host", 'registry.call("elsewhere");'),
    },
    found: [nope("src/main.ts")],
  },
  "build output and ignored files": {
    files: {
      ...plain,
      ".gitignore": "ignored/",
      "tsconfig.json": json({ extends: "./config/base.json", include: ["src"] }),
      "config/base.json": options({ outDir: "../built" }),
      "built/other.js": harmful("../src/registry.js"),
      "built/registry.js": registry.replaceAll(": number", ""),
      "src/main.js": harmful("./registry.js"),
      "mapped.js": `${harmful("./src/registry.js")}//# sourceMappingURL=mapped.js.map\n`,
      "vendor.min.js": harmful("./src/registry.js"),
      "bundle.js": `${"{let a=1;if(a)a++}".repeat(60)}${harmful("./src/registry.js")}`,
      "ignored/a.ts": harmful("../src/registry.js"),
      ".hidden/a.ts": harmful("../src/registry.js"),
      "uses-output.ts": calling("./built/registry.js"),
      "long-line.js": `${calling("./src/registry.js")}export const data = "${"{let a=1;if(a)a++}".repeat(60)}";`,
    },
    found: [nope("long-line.js"), nope("src/main.ts"), nope("uses-output.ts")],
  },
  "an imported bundle opens no registry": {
    files: {
      "package.json": json({ devDependencies: { electron: "*" } }),
      ".gitignore": "dist",
      "start.js": 'require("./dist/main.js");',
      "dist/main.js": 'require("electron").ipcMain.handle(process.title, () => 1);\n//# sourceMappingURL=main.js.map',
      "main.ts": 'import { ipcMain } from "electron";\nipcMain.handle("add", () => 1);',
      "preload.ts": 'import { ipcRenderer } from "electron";\nipcRenderer.invoke("nope");',
    },
    found: [nope("preload.ts")],
  },
  "ignored and hidden scripts that a source imports count silently": {
    files: {
      ...plain,
      ".gitignore": "generated",
      "package.json": json({ imports: { "#made/*": "./generated/*.js" } }),
      "tsconfig.json": options({ paths: { "@made/*": ["./.made/*"] } }),
      "generated/index.ts": `${extra("../src/registry.js", "a")}import "./deep.js"; registry.call("wrong");`,
      "generated/deep.ts": extra("../src/registry.js", "b"),
      "generated/mapped.js": `${extra("../src/registry.js", "c")}//# sourceMappingURL=mapped.js.map`,
      ".made/hidden.ts": extra("../src/registry.js", "d"),
      "src/all.ts": using(
        "./registry.js",
        `import "../generated"; import "#made/mapped"; import "@made/hidden";
registry.call("a"); registry.call("b"); registry.call("c"); registry.call("d");`,
      ),
    },
    found: [nope("src/main.ts")],
  },
  "registrations in Vue and Svelte files count, and their calls are checked": {
    files: {
      ...plain,
      "src/A.vue": `<script setup lang="ts">${extra("./registry", "a")}registry.call("wrong");</script>`,
      "src/B.svelte": `<script>${extra("./registry", "b")}</script>`,
      "src/all.ts": using("./registry.js", 'registry.call("a"); registry.call("b");'),
    },
    found: ['src/A.vue:3 unknown-name "wrong"', nope("src/main.ts")],
  },
  "a component is imported by a path of the tsconfig, and has its project's types": {
    files: {
      "tsconfig.json": options({ paths: { "@/*": ["./src/*"] } }),
      "src/Registry.svelte": `<script module lang="ts">${registry}</script>`,
      "src/values.ts": values,
      "src/View.vue": `<script setup lang="ts">${typed("@/Registry.svelte", "@/values")}</script>`,
    },
    found: [mistyped("src/View.vue")],
  },
  "a bundler's aliases are the last resort": {
    files: {
      "package.json": json({}),
      "vite.config.js": `export default { resolve: { alias: {
  "@": fileURLToPath(new URL("./src", import.meta.url)), core: path.resolve(__dirname, "src", "registry") } } };`,
      "webpack.config.js": 'module.exports = { alias: [{ find: "~", replacement: resolve("src") }] };',
      "src/registry.ts": registry,
      "src/a.ts": calling("@/registry"),
      "src/b.ts": calling("core"),
      "src/c.ts": calling("~/registry.js"),
    },
    found: [nope("src/a.ts"), nope("src/b.ts"), nope("src/c.ts")],
  },
  "a workspace package's conditions are those of the importing project": {
    files: {
      "core/package.json": json({
        name: "core",
        exports: { browser: "./web.ts", node: "./node.ts", default: "./other.ts" },
      }),
      "core/web.ts": registry.replace("add", "nope"),
      "core/node.ts": registry,
      "core/other.ts": registry.replace("add", "other"),
      "server/tsconfig.json": options({ module: "node16" }),
      "server/main.ts": calling("core"),
      "page/tsconfig.json": options({ moduleResolution: "bundler" }),
      "page/main.ts": using("core", 'registry.call("other", 1, 2); registry.call("nope");'),
    },
    found: [nope("page/main.ts"), nope("server/main.ts")],
  },
  "null is checked by default from TypeScript 6 on": {
    files: Object.fromEntries(
      ["5", "6"].flatMap((major) => [
        [`v${major}/package.json`, json({ devDependencies: { typescript: `~${major}.0.0` } })],
        [`v${major}/tsconfig.json`, options({})],
        [`v${major}/main.ts`, `${registry}registry.call("add", 1, null);`],
      ]),
    ),
    found: ["v6/main.ts:4 argument-type null"],
  },
  "code over the size limit is named, and may register anything": {
    files: { ...plain, "src/large.ts": extra("./registry.js", "nope") + padding },
    found: ["src/large.ts:1 invalid-config? "],
  },
  "data, output and excluded code over the size limit change nothing": {
    files: {
      ...plain,
      "callsight.json": json({ exclude: ["vendor.js"] }),
      "data.ts": `export default [1];${padding}`,
      "bundle.js": `run();${padding}\n//# sourceMappingURL=bundle.js.map`,
      "vendor.js": `run();${padding}`,
    },
    found: [nope("src/main.ts")],
  },
  "encodings, line ends and unusual paths": {
    files: {
      "registry.ts": Buffer.from(`\ufeff${registry}registry.register("größe", () => 1);`, "utf16le"),
      "bom.ts": `\ufeff${accented}`,
      "big-endian.ts": Buffer.from(`\ufeff${accented}`, "utf16le").swap16(),
      "latin-1.ts": Buffer.from(accented, "latin1"),
      "stray-byte.ts": Buffer.concat([Buffer.from(`${accented}//`), Buffer.from([0xff])]),
      "callsight.json": json({ exclude: ["\u00e9.ts"] }),
      "e\u0301.ts": accented,
      "crlf.ts": accented.replace("é", "😀😀").replaceAll("\n", "\r\n"),
      "a b/100% ü#%20.ts": typed("../registry.js", "./wért.js"),
      "a b/wért.ts": values,
    },
    found: [
      mistyped("a b/100% ü#%20.ts"),
      ...["big-endian", "bom", "crlf", "latin-1", "stray-byte"].map((name) => `${name}.ts:2 unknown-name "grün"`),
    ],
  },
  "a callsight.json with a BOM, comments, trailing commas and a mistake": {
    files: {
      ...plain,
      "callsight.json": '\ufeff{ // é\r\n"exlude": [],\r\n"severity": { "unknown-name": "warning", },\r\n}',
    },
    found: ['callsight.json:2 invalid-config "exlude"', 'src/main.ts:2 unknown-name? "nope"'],
  },
  "mistakes in tsconfigs": {
    files: {
      "tsconfig.json": `\ufeff{ /* 😀 */ "extends": ["./base.json", "./gone.json"],
"compilerOptions": { "strct": true, "paths": { "@/*": ["./src/*"] } } }`,
      "base.json": '{\n"compilerOptions": { "target": "es1999" } }',
      "other/tsconfig.json": '{\n"include": []\n"exclude": [] }',
      "circle/tsconfig.json": '{ "extends": "./tsconfig.json" }',
      "src/registry.ts": registry,
      "src/main.ts": calling("@/registry"),
    },
    found: [
      'base.json:2 invalid-config? "es1999"',
      'circle/tsconfig.json:1 invalid-config? "./tsconfig.json"',
      'other/tsconfig.json:3 invalid-config "exclude"',
      nope("src/main.ts"),
      'tsconfig.json:1 invalid-config? "./gone.json"',
      'tsconfig.json:2 invalid-config? "strct"',
    ],
  },
  "mistakes in a tsconfig where no registry is": {
    files: { "tsconfig.json": '{ "strct" true }', "main.ts": "export {};" },
    found: [],
  },
};
