import { readFileSync, utimesSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { BuildStep } from "../../server/build/build-step.js";
import { callsight } from "../cli/command-line.js";
import { project } from "./support.js";

const order = 'import type { int } from "callsight";\nexport interface Order { amount: int }';
const main = `import { typeOf } from "callsight";
import type { Order } from "./order.js";
export const type = typeOf<Order>();`;

test("what a bundler has made of one file, as for `?raw`, does not hide that file's types from another", () => {
  const { path } = project({ "order.ts": order, "main.ts": main });
  const step = new BuildStep();
  onTestFinished(() => step.dispose());
  expect(step.transform(path("order.ts"), `export default ${JSON.stringify(order)}`)).toBeUndefined();
  expect(step.transform(path("main.ts"), main)?.code).toContain("amount");
});

test("after tsc has failed, only the files that it wrote are replaced", () => {
  const compilerOptions = { module: "nodenext", types: [], outDir: "out" };
  const { root, path } = project({
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "order.ts": order,
    "main.ts": `${main}\nexport const wrong: number = "";`,
    "lib/main.js": "// Written by hand.",
  });
  utimesSync(path("lib/main.js"), 0, 0);
  // tsc refuses these two flags together, and writes nothing.
  expect(callsight(root, "tsc", "--build", "--outDir", "lib").status).toBe(1);
  expect(readFileSync(path("lib/main.js"), "utf8")).toBe("// Written by hand.");
  expect(callsight(root, "tsc").status).toBe(1);
  expect(readFileSync(path("out/main.js"), "utf8")).toContain("amount");
});

test("what the step writes for a service passes a type checker", () => {
  const service = `import { createRegistry, type int, reflect, t } from "callsight";
/** Halves. */
const half = (n: int) => n / 2;
createRegistry().registerAll("a", { half }).registerAll("b", { half }, { meta: {} }).register(reflect(half, [t.int]));`;
  const compilerOptions = { module: "nodenext", types: [], strict: true, noEmit: true };
  const { root, path } = project({ "tsconfig.json": JSON.stringify({ compilerOptions }), "main.ts": service });
  const step = new BuildStep("checked");
  onTestFinished(() => step.dispose());
  const code = step.transform(path("main.ts"), service)?.code ?? "";
  expect(code.match(/doc: "Halves\."/g)).toHaveLength(3);
  writeFileSync(path("main.ts"), code);
  expect(callsight(root, "tsc")).toMatchObject({ stdout: "", status: 0 });
});
