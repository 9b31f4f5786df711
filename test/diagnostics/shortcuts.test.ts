import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";
import { diagnosticsOf } from "../support/fixtures.js";

const head = 'import { registry } from "./registry";\n';
const registry = 'import { createRegistry } from "callsight";\nexport const registry = createRegistry();';

test("a signature that is read from the syntax gives what the checker's does", () => {
  const signatures = [
    "a: string, b?: number",
    "a: boolean, b: bigint = 1n",
    "a: any, ...b: number[]",
    "a: string[], b: unknown",
  ];
  const calls = ["", '"x"', '"x", 1', "true, 2n", '1, 2, "3"', '["x", 1], undefined', "null, undefined, 3"];
  const report = (spell) => {
    const functions = signatures.map((each, n) => `registry.register("f${n}", (${spell(each)}) => 0);`);
    const project = projectForTest({
      "tsconfig.json": '{ "compilerOptions": { "strict": true } }',
      "registry.ts": registry,
      "functions.ts": `${head}type Same<T> = T;\n${functions.join("\n")}`,
      "main.ts":
        head + signatures.flatMap((_, n) => calls.map((args) => `registry.call("f${n}", ${args});`)).join("\n"),
    });
    return diagnosticsOf(project);
  };
  const written = report((signature) => signature);
  expect(written.length).toBeGreaterThan(15);
  expect(report((signature) => signature.replace(/: (\w+)/g, ": Same<$1>"))).toEqual(written);
});

test("a file's errors about arguments come before the index is complete, and an unknown name does not", () => {
  const others = Array.from({ length: 20 }, (_, n) => [
    `z${n}.ts`,
    `${head}registry.register("f${n}", (a: number) => a);`,
  ]);
  const project = projectForTest({
    "registry.ts": registry,
    "argument.ts": `${head}registry.call("f17", "x");`,
    "computed.ts": `${head}registry.call("f17", "x"); registry.call("late");`,
    "zz.ts": `${head}registry.register("la" + "te", () => 1);`,
    ...Object.fromEntries(others),
  });
  const { analysis, path } = project;
  const early = analysis.earlyDiagnostics(path("argument.ts"));
  expect(analysis.earlyDiagnostics(path("computed.ts"))).toBeUndefined();
  expect(analysis.indexSome(0)).toBeGreaterThan(15);
  expect(early).toMatchObject([{ code: "argument-type" }]);
  expect(analysis.report(path("argument.ts")).diagnostics).toEqual(early);
  expect(analysis.report(path("computed.ts")).diagnostics).toMatchObject([{ code: "argument-type" }]);
});
