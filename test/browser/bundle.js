import { join } from "node:path";
import { build } from "esbuild";
import { root } from "../../scripts/toolchain/paths.js";

/** Bundles `scenario.js` for a browser, as a script that defines the global `scenario`. A Node import fails the build. */
export async function bundleScenario() {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [join(root, "test/browser/scenario.js")],
    alias: {
      callsight: "./shared/index.ts",
      "callsight/inspect": "./shared/inspect/index.ts",
      "callsight/json-schema": "./shared/json-schema/index.ts",
      "callsight/text": "./shared/strings/index.ts",
    },
    bundle: true,
    platform: "browser",
    format: "iife",
    globalName: "scenario",
    metafile: true,
    write: false,
  });
  return { script: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

/** What the scenario has to give, wherever it runs. */
export const expectedOutcome = {
  calls: [3, 7, 100],
  awaited: 60_000,
  refusal: ["argument-type", [0]],
  tree: 43,
  object: { name: "ab", ports: [80] },
  zoned: "2024-07-01T10:00:00.000Z",
  bytes: [195, 169, "é"],
  changed: { name: "ab", ports: [80, 443] },
  equal: true,
  written: "a:(bigint)1;b:(bytes)/w==",
  parsed: [{ name: "ab", ports: [80] }, [255], { a: false, b: "1" }],
  cased: "user_id",
  required: ["a"],
};
