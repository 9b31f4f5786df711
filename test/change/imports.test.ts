import { expect, test } from "vitest";
import { importsIn } from "../../server/workspace/imports.js";

test.each([
  'import "./a";',
  'import a, * as all from "./a";',
  'import { type A, default as b, "c d" as c, from } from "./a";',
  'import from from "./a";',
  'import type from "./a";',
  'import type, { b } from "./a";',
  'import /* "./b" */ { a // from "./c"\n} from /* d */ "./a";',
  'import a from "./a" with { type: "json" };',
  'import a from "./\\u0061";',
  'import a = require("./a");',
  'export * as a from "./a";',
  'export{a}from"./a"',
  'export { b }\nimport a from "./a"',
  "const a = require(/* b */ `./a`);",
  '/* A header. */ import "./a";',
])("%j loads a module when it runs", (text) => {
  expect(importsIn(text)).toEqual([{ specifier: "./a", eager: true }]);
});

test.each([
  'import type { A } from "./a";',
  'import type A from "./a";',
  'import type * as all from "./a";',
  'export type { A } from "./a";',
  'const a = await import(/* chunk */ "./a");',
  'type A = import(\n"./a").A;',
  '/** @type {import("./a").A} */',
  '/** @import { A } from "./a" */',
  '// import "./a";',
  '/// <reference path="a" />',
])("%j names a module without loading it at once", (text) => {
  expect(importsIn(text)).toEqual([{ specifier: "./a", eager: false }]);
});

test.each(["import.meta.url", "import(name)", "import { a } from", 'reimport("./a")', 'export const from = "./a";'])(
  "%j names no module",
  (text) => expect(importsIn(text)).toEqual([]),
);
