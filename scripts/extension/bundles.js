import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { root } from "../toolchain/paths.js";

/** The CommonJS packages inside an ES module bundle still expect these. */
const commonJsGlobals = `
import { createRequire as __createRequire } from "node:module";
const require = __createRequire(import.meta.url);
const __filename = require("node:url").fileURLToPath(import.meta.url);
const __dirname = require("node:path").dirname(__filename);
`.trim();

const bundles = [
  { entry: "client/extension.ts", file: "extension.cjs", options: { format: "cjs", external: ["vscode"] } },
  { entry: "server/lsp/main.ts", file: "server.mjs", options: { format: "esm", banner: { js: commonJsGlobals } } },
  // The server loads each of these when it first meets a file of that kind. Vue's build for browsers is the one that
  // does not require every template engine.
  ...Object.entries({
    vue: "@vue/compiler-sfc/dist/compiler-sfc.esm-browser.js",
    svelte: "svelte/compiler",
    astro: "@astrojs/compiler/sync",
    html: "parse5",
  }).map(([name, specifier]) => ({
    entry: createRequire(import.meta.url).resolve(specifier),
    file: `parsers/${name}.cjs`,
    options: { format: "cjs", minify: true },
  })),
];

/** Writes the extension's and the server's bundles into a folder, and returns the files that went into them. */
export async function writeBundles(folder) {
  const results = await Promise.all(
    bundles.map(({ entry, file, options }) =>
      build({
        absWorkingDir: root,
        entryPoints: [entry],
        outfile: join(folder, file),
        bundle: true,
        platform: "node",
        target: "node20",
        // The `main` of jsonc-parser is a UMD module, whose inner requires a bundler cannot see.
        mainFields: ["module", "main"],
        metafile: true,
        logLevel: "warning",
        ...options,
      }),
    ),
  );
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs).map((input) => resolve(root, input)));
}
