import { expect, test } from "vitest";
import { limits, plantedLine, runBundle, sources, tsconfig } from "../bundled-program.js";
import { toolProject } from "../projects.js";

const project = toolProject(["webpack@5", "ts-loader@9", "typescript@5"]);

function build(options, files = {}) {
  const script = `import callsight from "callsight/plugin";
import webpack from "webpack";
const compiler = webpack({
  mode: "development",
  target: "node",
  devtool: "source-map",
  cache: { type: "filesystem", name: ${JSON.stringify(Object.keys(options).join() || "checking")} },
  entry: "./src/main.ts",
  output: { path: import.meta.dirname + "/out", library: { type: "commonjs2" } },
  resolve: { extensions: [".ts", ".js"] },
  module: { rules: [{ test: /\\.ts$/, loader: "ts-loader", options: ${JSON.stringify(options)} }] },
  plugins: [callsight.webpack()],
});
compiler.run((error, stats) => compiler.close(() => console.log(error ?? stats.toString("errors-warnings"))));`;
  const settings = tsconfig({ module: "commonjs", esModuleInterop: true, sourceMap: true });
  project.write({ ...sources, "tsconfig.json": settings, "build.mjs": script, ...files });
  return project.node("build.mjs");
}

test.each([{}, { transpileOnly: true }])(
  "ts-loader with %j makes CommonJS that runs, and follows a type",
  (options) => {
    expect(build(options)).toEqual({ output: "webpack compiled successfully", status: 0 });
    expect(runBundle(project)).toBe(`[32,3,"refused","main.ts:${plantedLine}"]`);
    project.write({ "src/limits.ts": limits("int") });
    expect(project.node("build.mjs")).toEqual({ output: "webpack compiled successfully", status: 0 });
    expect(runBundle(project)).toBe(`[32,3,300,"main.ts:${plantedLine}"]`);
  },
);

test("ts-loader still reports a type error in an edited call, on its line", () => {
  const { output } = build({}, { "src/main.ts": sources["src/main.ts"].replace("const plain =", "const plain: 1 =") });
  expect(output).toMatch(/main\.ts\(9,7\)\s+TS2322: Type 'Callable<number>'/);
});
