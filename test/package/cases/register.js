import { beforeAll, describe, expect, test } from "vitest";
import { installNode } from "../../../scripts/toolchain/cached-installs.js";
import { installedWith, printing } from "../projects.js";

const project = installedWith("tsx@4");
const hook = ["--import", "callsight/register"];

const sum = `import { type int, reflect } from "callsight";
export const add = reflect((a: int, b: int) => a + b);`;

describe.each([20, 22, 24, 26])("on Node %i", (major) => {
  let program;
  beforeAll(() => {
    program = installNode(major);
  });

  test("an ES module imports another and a .cts file, each once, without a warning", () => {
    const { node } = project({
      "package.json": { type: "module" },
      "sum.cts": sum,
      "once.ts": `console.log("once"); export {};`,
      "main.ts": `import "./once"; import "./once.ts"; import { add } from "./sum.cjs"; console.log(add("1", "2"));`,
    });
    expect(node([...hook, "main.ts"], { program })).toEqual(printing("once\n3"));
  });

  test("a .cts program has the real require, and a stack that points at its source", () => {
    const { node } = project({
      "sum.ts": sum,
      "main.cts": `#!/usr/bin/env node
import { add } from "./sum";
const place: string = new Error().stack.match(/main\\.cts:\\d+:\\d+/)[0];
console.log(add("1", "2"), require.main === module, __filename in require.cache, place);`,
    });
    expect(node([...hook, "main.cts"], { program })).toEqual(printing("3 true true main.cts:3:23"));
  });

  test.each([
    ["--require", ["--require", "callsight/register"], {}],
    ["NODE_OPTIONS", [], { NODE_OPTIONS: hook.join(" ") }],
  ])("plain CommonJS requires files that need the step, with %s", (_way, args, env) => {
    const { node } = project({
      "sum.cts": sum,
      "twice.js": `const { reflect } = require("callsight");
        /** @param {number} n */
        function twice(n) { return n + n; }
        exports.twice = reflect(twice);`,
      "main.cjs": `console.log(require("./twice").twice("4") + require("./sum.cts").add("1", "2"));`,
    });
    expect(node([...args, "main.cjs"], { program, env })).toEqual(printing("11"));
  });

  test("verbatimModuleSyntax keeps an import that nothing uses", () => {
    const { node } = project({
      "package.json": { type: "module" },
      "tsconfig.json": { compilerOptions: { module: "nodenext", verbatimModuleSyntax: true } },
      "a.ts": `console.log("a"); export const a = 1;`,
      "b.ts": `console.log("b"); export type B = 1;`,
      "c.ts": `console.log("c"); export type C = 1;`,
      "main.ts": `import { a } from "./a.js"; import { type B } from "./b.js"; import type { C } from "./c.js";`,
    });
    expect(node([...hook, "main.ts"], { program })).toEqual(printing("a\nb"));
  });

  test.each(["module", "commonjs"])("tsx runs a package of the type %s with the hook", (type) => {
    const { node } = project({
      "package.json": { type },
      "sum.ts": sum,
      "main.ts": `import { add } from "./sum"; console.log(add("1", "2"));`,
    });
    expect(node(["../node_modules/tsx/dist/cli.mjs", ...hook, "main.ts"], { program })).toEqual(printing("3"));
  });
});

test("tsx alone runs a program whose types are written out", () => {
  const { node } = project({
    "main.ts": `import { reflect, t } from "callsight"; console.log(reflect((n: number) => n + 1, [t.int])("2"));`,
  });
  expect(node(["../node_modules/tsx/dist/cli.mjs", "main.ts"])).toEqual(printing("3"));
});

test("reflect and typeOf are lowered under any name", () => {
  const { node } = project({
    "package.json": { type: "module" },
    "names.ts": `import * as callsight from "callsight";
      export { reflect as typed, typeOf as shapeOf, convert } from "callsight";
      export * as all from "callsight";
      export const constant = callsight.reflect;
      export const kit = { wrap: constant };
      export default constant;`,
    "barrel.ts": `export * from "./names"; export { typed as again, default as former } from "./names";`,
    "main.ts": `import byDefault from "./names";
      import * as barrel from "./barrel";
      import { again, constant, convert, former, kit, shapeOf, typed as renamed } from "./barrel";
      const next = (n: number) => n + 1;
      const local = renamed;
      const all = [byDefault(next), barrel.typed(next), again(next), constant(next), former(next), kit.wrap(next), local(next)];
      console.log(all.map((each) => each("1")).join(""), convert("1", shapeOf<number>()) + 1);
      await import("./other");`,
    "other.ts": `import { all } from "./barrel";
      const typed = (...args: unknown[]) => args.length;
      console.log(all.reflect((n: number) => n + 1)("1"), typed((n: number) => n));`,
  });
  expect(node([...hook, "main.ts"])).toEqual(printing("2222222 2\n2 1"));
});
