import { expect, test } from "vitest";
import type { MarkupContent } from "vscode-languageserver";
import { hover } from "../../server/features/hover.js";
import { useSample } from "./navigation-sample.js";

const open = useSample();

function shown(main: string, markdown = false) {
  const { context, at } = open(main);
  return (hover({ ...context, markdown }, at)?.contents as MarkupContent | undefined)?.value;
}

const add = `/**
 * Adds [two](command:evil).
 * @param b The second.
 * @deprecated Use sum.
 */
function add(a: number, b: number): number { return a + b; }
r.register("math.add", reflect(add, [t.int, t.int.default(42)]));`;

test("a name shows its signature, deprecation and docs, as text", () => {
  expect(shown(`${add} r.call("math.‸add", 1);`)).toBe(
    "math.add(a: int, b: int = 42): number\n\nDeprecated. Use sum.\n\nAdds [two](command:evil).\n\nb: The second.",
  );
  expect(shown(`${add} r.call("math.‸add", 1);`, true)).toContain("Adds \\[two\\](command:evil).");
});

test.each([
  'const N = "math.add"; r.call(‸N, 1);',
  'r.call("math" + ".a‸dd", 1);',
  'const N = "ma‸th.add"; r.call(N);',
])("answers in %s", (code) => expect(shown(add + code)).toContain("math.add(a"));

test.each([
  'r.ca‸ll("math.add", 1);',
  'r.call("math.add", ‸1);',
  'r.call("no‸ne");',
  'r.register(function own() { return "te‸xt"; });',
  'const other = "math.‸add";',
])("is silent in %s", (code) => expect(shown(add + code)).toBeUndefined());

test.each([
  ["t.duration", "", '"1h30m"', "5400000"],
  ["t.date", '{ epochUnit: "seconds" }', "60", 'new Date("1970-01-01T00:01:00.000Z")'],
  ["t.context, t.set(t.int)", "", '["1"]', "new Set([1])"],
  ["t.object({ n: t.int, m: t.int.default(2) })", "", '{ n: "1" }', "{ n: 1, m: 2 }"],
  ["t.instance(Date), t.int", "{ resolvers: [inject(Date, () => new Date())] }", '"7"', "7"],
  ["t.int", '{ mode: "strict" }', '"7"', undefined],
  ["t.int", "{ converters: [converter(t.int, () => 1)] }", '"7"', undefined],
  ["t.date", "{ parseDate: () => new Date(0) }", '"2020-01-01"', undefined],
  ["t.instance(Date)", "{ resolvers: [resolve(Date, t.int, (n) => new Date(n))] }", '"7"', undefined],
  ["t.int", "{ resolvers: [resolve(t.int, t.int, (n) => n + 1)] }", '"7"', undefined],
  ["t.object({ m: t.int.default(Date.now()) })", "", "{}", undefined],
  ["t.int", "JSON.parse(process.argv[2])", '"7"', undefined],
])("[%s] under (%s) takes %s as %s", (types, options, given, converted) => {
  const text = shown(
    `createRegistry(${options}).register("f", reflect((...a) => a, [${types}])).call("f", ‸${given});`,
  );
  expect(text?.split("\n")[1]).toBe(converted && `${given} → ${converted}`);
});

test("the names in a reference", () => {
  const setup = `const xs: number[] = [Math.random()];
/** The terms. */
r.provide("xs", xs);
r.option("twice", (values: unknown[]) => values); ${add}`;
  const caveat = "\n\nCallsight did not fully check this call: what a reference gives is not known.";
  expect(shown(`${setup} r.callWith("math.add", "x‸s:twice");`)).toBe(`xs: number[]\n\nThe terms.${caveat}`);
  expect(shown(`${setup} r.callWith("math.add", "xs:tw‸ice");`)).toBe(`twice(values: unknown[]): unknown[]${caveat}`);
  expect(shown(`${setup} r.callWith("math.add", "xs:ind‸ex=0");`)).toContain("Picks");
});
