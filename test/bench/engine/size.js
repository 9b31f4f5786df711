import { dirname } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

/** The bytes, minified and gzipped, that `createRegistry`, `reflect` and `t` add to a browser's bundle. */
export function bundleSize(entryPoint) {
  const contents = `export { createRegistry, reflect, t } from ${JSON.stringify(entryPoint)};`;
  const stdin = { contents, resolveDir: dirname(entryPoint) };
  const { outputFiles } = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false });
  return gzipSync(outputFiles[0].contents).length;
}
