// The program that each bundler and test runner is given.
export const limits = (type) =>
  `import type { int, uint8 } from "callsight";\nexport type Age = ${type};\nexport type Both = int | uint8;\n`;

/** A program whose types lie two imports away, with a recursive type and classes that only types name. */
export const sources = {
  "src/limits.ts": limits("uint8"),
  "src/owner.ts": `export class Owner { constructor(readonly id: number) {} }\n`,
  "src/clock.ts": `export class Clock { constructor(readonly now: number) {} }\nexport const enum Step { One = 1 }\n`,
  "src/user.ts": `import type { Age } from "./limits";
import type { Owner } from "./owner";
export interface User { age: Age; owner?: Owner; friends?: User[] }
`,
  "src/main.ts": `"use strict"
import { convert, reflect, typeOf } from "callsight"
import { Clock, Step } from "./clock" // No semicolon ends this line.
import type { User } from "./user"

function older(user: User, years: number = 1, _clock?: Clock): number {
  return user.age + years * Step.One;
}
const plain = reflect(older);
const documented = reflect((text: string) => text.length, { doc: "Counts." });

export function results(): unknown[] {
  const age: number = plain({ age: "30" }, "2");
  try {
    return [age, documented("abc"), convert({ age: "300" }, typeOf<User>()).age];
  } catch {
    return [age, documented("abc"), "refused"];
  }
}

export function fail(): never {
  throw new Error("planted");
}
`,
};

/** The line of `src/main.ts` that throws. */
export const plantedLine = sources["src/main.ts"].split("\n").findIndex((line) => line.includes("planted")) + 1;

export function tsconfig(options) {
  const compilerOptions = { strict: true, noUnusedLocals: true, target: "es2022", skipLibCheck: true, types: [] };
  return JSON.stringify({ compilerOptions: { ...compilerOptions, ...options }, include: ["src"] });
}

/** Runs a CommonJS bundle of the program, and gives its results and the place that its stack names. */
export function runBundle({ node }) {
  const script = `const { results, fail } = require("./out/main.js");
try { fail(); } catch ({ stack }) { console.log(JSON.stringify([...results(), stack.match(/main\\.\\w+:\\d+/)[0]])); }`;
  return node("--enable-source-maps", "-e", script).output;
}
