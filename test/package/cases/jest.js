import { expect, test } from "vitest";
import { limits, plantedLine, sources, tsconfig } from "../bundled-program.js";
import { toolProject } from "../projects.js";

const project = toolProject([
  "jest@30",
  "ts-jest@29",
  "typescript@5",
  "@babel/preset-env@7",
  "@babel/preset-typescript@7",
]);

const presets = [["@babel/preset-env", { targets: { node: "current" } }], "@babel/preset-typescript"];
const suite = `const { results, fail } = require("./src/main");
test("prints", () => {
  process.stdout.write(JSON.stringify(results()));
  try { fail(); } catch ({ stack }) { process.stdout.write(stack); }
});`;

function setUp(settings) {
  const config = {
    cacheDirectory: "<rootDir>/node_modules/.jest",
    transform: { "\\.ts$": ["callsight/jest", settings] },
  };
  project.write({
    ...sources,
    "tsconfig.json": tsconfig({ module: "commonjs", esModuleInterop: true }),
    "jest.config.json": JSON.stringify(config),
    "first.test.js": suite,
    "second.test.js": suite,
  });
}

function jest(...args) {
  const { output, status } = project.node("node_modules/jest/bin/jest.js", ...args);
  expect(status, output).toBe(0);
  expect(output).not.toMatch(/open handle|did not exit|failed to exit|warn/i);
  return output;
}

test.each([{ transformer: "ts-jest" }, { transformer: "babel-jest", options: { presets } }])(
  "$transformer runs the build step, follows a type past its cache, and exits",
  (settings) => {
    setUp(settings);
    const first = jest("--detectOpenHandles");
    expect(first).toContain(`[32,3,"refused"]`);
    expect(first).toContain(`main.ts:${plantedLine}:`);
    project.write({ "src/limits.ts": limits("int") });
    expect(jest("--maxWorkers=2")).toContain("[32,3,300]");
  },
);

test("coverage is counted in an edited file", () => {
  setUp({ options: { presets } });
  const output = jest("first", "--coverage", "--coverageReporters=text");
  expect(output).toMatch(/main\.ts .*\| +100 \|/);
});

test.each([
  [{ transformer: "./absent.js" }, 'cannot find the transformer "./absent.js"'],
  [{ presets }, 'has no setting "presets"'],
])("a mistake in the settings is named: %#", (settings, message) => {
  setUp(settings);
  expect(project.node("node_modules/jest/bin/jest.js", "first").output).toContain(message);
});
