import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { createProject } from "../support/project.js";
import { declarations, type Pair, samplePairs } from "./type-pairs.js";

const seed = 20263;
const compiler = fileURLToPath(new URL("../../node_modules/typescript/bin/tsc", import.meta.url));

/** For each pair, whether the compiler refuses the direct call, and whether the server reports the call by name. */
function compare(pairs: Pair[], library: string) {
  const file = (head: string, line: (pair: Pair, index: number) => string) =>
    [`${head} ${declarations}`, ...pairs.map(line)].join("\n");
  const byName = file(
    'import { createRegistry } from "callsight"; const registry = createRegistry();',
    ({ source, target }, n) =>
      `registry.register("p${n}", (x: ${target}) => 0); declare const v${n}: ${source}; registry.call("p${n}", v${n});`,
  );
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, lib: [library], types: [] };
  const project = createProject({
    "tsconfig.json": JSON.stringify({ compilerOptions, files: ["main.ts"] }),
    "main.ts": byName,
    "direct/tsconfig.json": JSON.stringify({ compilerOptions }),
    "direct/main.ts": file(
      "export {};",
      ({ source, target }, n) => `const p${n} = (x: ${target}) => 0; declare const v${n}: ${source}; p${n}(v${n});`,
    ),
  });
  onTestFinished(project.dispose);

  const { stdout, stderr } = spawnSync(process.execPath, [compiler, "--pretty", "false"], {
    cwd: project.path("direct"),
    encoding: "utf8",
    maxBuffer: 2 ** 26,
  });
  expect(stderr).toBe("");
  const refused = new Set<number>();
  for (const line of stdout.split("\n").filter((each) => /^\S/.test(each))) {
    // Any other error would mean that a generated type is not valid TypeScript.
    expect(line).toMatch(/^main\.ts\(\d+,\d+\): error TS(2345|2559|2560|2739|2740|2741|4104):/);
    refused.add(Number(/\d+/.exec(line)?.[0]));
  }

  const errors = project.analysis
    .report(project.path("main.ts"))
    .diagnostics.filter(({ severity }) => severity === "error");
  expect(errors.filter(({ code }) => code !== "argument-type")).toEqual([]);
  const reported = new Set(errors.map(({ place }) => byName.slice(0, place.start).split("\n").length));
  return pairs.map((pair, index) => ({ ...pair, refused: refused.has(index + 2), reported: reported.has(index + 2) }));
}

// The two libraries differ in what a set, a map and a date must have.
test.each(["es2023", "esnext"])(
  "with lib %s, the server refuses an argument only where the compiler does",
  (library) => {
    const results = compare(samplePairs(seed, 700), library);
    const refused = results.filter((each) => each.refused);
    const caught = refused.filter((each) => each.reported);
    expect(results.filter((each) => each.reported && !each.refused)).toEqual([]);
    expect(results.length - refused.length).toBeGreaterThan(results.length / 6);
    // Shapes leave out signatures, what a promise holds and `readonly`, so many refusals are beyond the server.
    expect(caught.length / refused.length).toBeGreaterThan(0.35);
  },
);

test.each([
  ["a tuple's positions as fields", "[string]", "{ 0: string }", "{ 1: string }"],
  ["a position of a tuple with a rest", "[string, ...number[]]", "{ 0: string }", "{ a: string }"],
  ["the fields of a brand", "string & Point", "Point", "number"],
  ["the fields of a branded boolean", "boolean & Point", "Point", "string"],
  ["a literal in an intersection", 'Uppercase<string> & "A"', '"A"', '"B"'],
  ["a map as a read-only set", "Map<string, number>", "ReadonlySet<unknown>", "ReadonlySet<string>", "es2023"],
  ["a record in an intersection", "Record<string, string> & Point", "Record<string, string>", "string"],
  ["members of a date that Node may lack", "Date", "Stamp", "Bag"],
  ["members of a set that Node may lack", "Set<string>", "Bag", "Stamp"],
])("it knows %s", (_, source, fitting, unfitting, library = "esnext") => {
  const results = compare(
    [fitting, unfitting].map((target) => ({ source, target })),
    library,
  );
  expect(results).toMatchObject([
    { refused: false, reported: false },
    { refused: true, reported: true },
  ]);
});
