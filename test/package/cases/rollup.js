import { expect, test } from "vitest";
import { plantedLine, runBundle, sources, tsconfig } from "../bundled-program.js";
import { toolProject } from "../projects.js";

const project = toolProject(["rollup@4", "@rollup/plugin-typescript@12", "tslib@2", "typescript@5"]);

function build(plugins, files = {}) {
  const config = `import typescript from "@rollup/plugin-typescript";
import callsight from "callsight/plugin";
export default {
  input: "src/main.ts",
  external: ["callsight"],
  output: { dir: "out", format: "cjs", sourcemap: ${!plugins.includes("sourceMap: false")} },
  plugins: [${plugins}],
};`;
  const settings = tsconfig({ module: "esnext", moduleResolution: "bundler" });
  project.write({ ...sources, "tsconfig.json": settings, "rollup.config.mjs": config, ...files });
  return project.node("node_modules/rollup/dist/bin/rollup", "--config", "--silent", "--failAfterWarnings");
}

test.each(["callsight.rollup(), typescript()", "typescript(), callsight.rollup()"])("[%s] builds", (plugins) => {
  expect(build(plugins)).toEqual({ output: "", status: 0 });
  expect(runBundle(project)).toBe(`[32,3,"refused","main.ts:${plantedLine}"]`);
});

const withoutMap = "callsight.rollup(), typescript({ sourceMap: false })";

test("without a source map, calls that can be told apart are found", () => {
  const main = sources["src/main.ts"].replace("(text: string) => text.length", "count");
  const files = { "src/main.ts": `${main}function count(text: string) { return text.length; }` };
  expect(build(withoutMap, files)).toEqual({ output: "", status: 0 });
  expect(runBundle(project)).toContain(`[32,3,"refused",`);
});

test("without a source map, calls that look alike are an error that names the remedy", () => {
  const { output } = build(withoutMap, {
    "src/main.ts": `import { typeOf } from "callsight";\nexport const both = [typeOf<string>(), typeOf<number>()];`,
  });
  expect(output).toMatch(/main\.ts:2:22: .*sourceMap: true/);
});

test("a type without a run-time form is named at its place in the source", () => {
  const { output } = build("callsight.rollup(), typescript()", {
    "src/main.ts": `import { typeOf } from "callsight";\ntype Key = symbol;\nexport const key = typeOf<Key>();`,
  });
  expect(output).toContain("main.ts:3:27: unreflectable-type");
});
