import { afterAll, beforeAll, expect, test } from "vitest";
import { runnableCalls } from "../../server/features/running/runnable-calls.js";
import { createProject, snapshotOf } from "../support/project.js";
import { type Project, typeInto } from "./cursor.js";

const header = `
import { createRegistry, reflect, t } from "callsight";
const registry = createRegistry();
registry.register("math.add", reflect((a, b) => a + b, [t.int, t.int]));
registry.register("log", (...values: unknown[]) => values);
const two = 2;
`;

let project: Project;
beforeAll(() => {
  project = createProject({ "main.ts": header });
});
afterAll(() => project.dispose());

test.each([
  ['registry.call("math‸.add", 1, "2");', ['math.add(1, "2")']],
  ['registry.call("math.add", -1, t‸wo);', ["math.add(-1, 2)"]],
  ['registry.call("log", registry.call("math.add"‸, 1, 2));', ["math.add(1, 2)"]],
  ['registry.call(‸Date.now() ? "log" : "math.add", 1, 2);', ["log(1, 2)", "math.add(1, 2)"]],
  [
    "registry.call(‸'log', [1n, null], { a: undefined, 'b-c': '\\n' });",
    ['log([1n, null], { a: undefined, "b-c": "\\n" })'],
  ],
  [`registry.call(‸"log", "${"x".repeat(500)}");`, [`log("${"x".repeat(79)}…)`]],
  ['registry.call("math‸.add", 1, Date.now());', []],
  ['registry.call("l‸og", ...String(1).split(""));', []],
  ['registry.call("no‸thing");', []],
  ['registry.register("ne‸w", () => 1);', ["new()"]],
  ['registry.register("new", () => ‸1);', []],
  ['registry.register("ne‸w", (a: number) => a);', []],
  ["console.log(‸1);", []],
])("at %s", (marked, titles) => {
  const at = typeInto(project, "main.ts", header + marked);
  const calls = runnableCalls(snapshotOf(project), at);
  expect(calls.map((call) => call.title)).toEqual(titles);
});
