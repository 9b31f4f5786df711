import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { reflect, t } from "callsight";
import fc from "fast-check";
import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";

/** One type as TypeScript writes it and as the engine does, with values that show what it allows. */
type Sample = { written: string; engine: string; values: unknown[] };

const scalars: Sample[] = [
  { written: "string", engine: "t.string", values: ["1", "x", ""] },
  { written: "number", engine: "t.number", values: [1, 0.5] },
  { written: "number", engine: "t.int", values: [1, 0.5] },
  { written: "boolean", engine: "t.boolean", values: [true, false] },
  { written: "bigint", engine: "t.bigint", values: [1n, 10n ** 400n] },
  { written: "Date", engine: "t.date", values: [new Date(0)] },
  { written: '("a" | "b")', engine: 't.enum(["a", "b"])', values: ["a", "b"] },
  { written: '("a" | "1")', engine: 't.enum(["a", "1"])', values: ["a", "1"] },
];

const containers: ((a: Sample, b: Sample) => Sample)[] = [
  (a) => ({
    written: `(${a.written} | undefined)`,
    engine: `${a.engine}.optional()`,
    values: [...a.values, undefined],
  }),
  (a) => ({ written: `(${a.written} | null)`, engine: `${a.engine}.nullable()`, values: [...a.values, null] }),
  (a, b) => ({
    written: `(${a.written} | ${b.written})`,
    engine: `t.union([${a.engine}, ${b.engine}])`,
    values: [...a.values, ...b.values],
  }),
  (a) => ({
    written: `${a.written}[]`,
    engine: `t.array(${a.engine})`,
    values: [[], ...a.values.map((each) => [each])],
  }),
  (a) => ({
    written: `Set<${a.written}>`,
    engine: `t.set(${a.engine})`,
    values: a.values.map((each) => new Set([each])),
  }),
  (a) => ({
    written: `Record<string, ${a.written}>`,
    engine: `t.record(${a.engine})`,
    values: [{}, ...a.values.map((id) => ({ id }))],
  }),
  (a) => ({
    written: `{ id: ${a.written} }`,
    engine: `t.object({ id: ${a.engine} })`,
    values: a.values.map((id) => ({ id })),
  }),
  (a) => ({
    written: `{ id?: ${a.written} }`,
    engine: `t.object({ id: ${a.engine}.optional() })`,
    values: [{}, ...a.values.map((id) => ({ id }))],
  }),
  (a, b) => ({
    written: `{ id: ${a.written}; to: ${b.written} }`,
    engine: `t.object({ id: ${a.engine}, to: ${b.engine} })`,
    values: a.values.flatMap((id) => b.values.map((to) => ({ id, to }))),
  }),
  (a, b) => ({
    written: `[${a.written}, ${b.written}]`,
    engine: `t.tuple([${a.engine}, ${b.engine}])`,
    values: a.values.flatMap((first) => b.values.map((second) => [first, second])),
  }),
];

const scalar = fc.constantFrom(...scalars);
const container = fc.constantFrom(...containers);
const shallow = fc.oneof(
  scalar,
  fc.tuple(container, scalar, scalar).map(([wrap, a, b]) => wrap(a, b)),
);

/** A parameter and an argument. Most pairs differ in only one part, as a real mistake does. */
const pair = fc.oneof(
  fc.tuple(shallow, shallow),
  fc.tuple(container, shallow, shallow, scalar).map(([wrap, a, b, other]) => [wrap(a, other), wrap(b, other)]),
  fc.tuple(container, shallow, scalar).chain(([wrap, a, b]) => fc.constantFrom([a, wrap(a, b)], [wrap(a, b), a])),
);

/** How the function is registered, and whether it converts. */
const handlers = [
  { converts: false, source: ({ written }: Sample) => `(x: ${written}) => 0` },
  { converts: true, source: ({ written }: Sample) => `reflect((x: ${written}) => 0)`, isLowered: true },
  { converts: true, source: ({ engine }: Sample) => `reflect((x) => 0, [${engine}])` },
];

/** How the argument comes by its type. */
const ways = [
  (type: string, call: (argument: string) => string) => `(v: ${type}) => ${call("v")}`,
  (type: string, call: (argument: string) => string) => `(get: () => ${type}) => ${call("get()")}`,
  (_type: string, call: (argument: string) => string, result: string) =>
    `async () => { const v = await ${result}; ${call("v")}; }`,
];

test("what tsc refuses for a typed map, and can fail, is reported or listed as unchecked", () => {
  const arbitrary = fc.tuple(pair, fc.constantFrom(...handlers), fc.constantFrom(...ways));
  const cases = fc.sample(arbitrary, { seed: 20265, numRuns: 700 }).map(([[wanted, given], handler, way], index) => {
    const make = `async (): Promise<${given.written}> => null as never`;
    const byName = way(given.written, (v) => `r${index}.call("f", ${v})`, `r${index}.call("get")`);
    const byMap = way(given.written, (v) => `m${index}.f(${v})`, `m${index}.get()`);
    const engine = handler.isLowered ? wanted.engine.replaceAll("t.int", "t.number") : wanted.engine;
    const { bindArguments } = reflect(() => 0, [new Function("t", `return ${engine}`)(t)]);
    const fails = (value: unknown) => {
      try {
        return !bindArguments(value);
      } catch {
        return true;
      }
    };
    return {
      registry: `const r${index} = createRegistry().register("f", ${handler.source(wanted)}).register("get", ${make}); ${byName};`,
      map: `const m${index} = { f: (x: ${wanted.written}) => 0, get: ${make} }; ${byMap};`,
      // A plain function gets whatever is passed, so any value of another type may make it fail.
      converts: handler.converts,
      canFail: given.values.some(fails),
    };
  });
  const main = [
    'import { createRegistry, reflect, t } from "callsight";',
    ...cases.map(({ registry }) => registry),
  ].join("\n");
  const { analysis, path } = projectForTest({
    "tsconfig.json": '{ "compilerOptions": { "strict": true }, "files": ["main.ts"] }',
    "main.ts": main,
    "map/tsconfig.json": '{ "compilerOptions": { "strict": true, "noEmit": true, "types": [], "lib": ["es2022"] } }',
    "map/map.ts": ["export {};", ...cases.map(({ map }) => map)].join("\n"),
  });
  const tsc = fileURLToPath(new URL("../../node_modules/typescript/bin/tsc", import.meta.url));
  const { stdout } = spawnSync(process.execPath, [tsc, "-p", path("map")], { encoding: "utf8", maxBuffer: 2 ** 26 });
  const refused = new Set([...stdout.matchAll(/map\.ts\((\d+),/g)].map(([, line]) => Number(line) - 2));
  const { diagnostics, unchecked } = analysis.report(path("main.ts"));
  const casesAt = (found) => new Set(found.map(({ place }) => main.slice(0, place.start).split("\n").length - 2));
  const [reported, listed] = [casesAt(diagnostics), casesAt(unchecked)];
  const sourcesOf = (test) => cases.filter(test).map(({ registry }) => registry);

  const isMistake = ({ converts, canFail }, index) => refused.has(index) && (canFail || !converts);
  expect(sourcesOf((each, index) => isMistake(each, index) && !reported.has(index) && !listed.has(index))).toEqual([]);
  const isSound = ({ converts, canFail }, index) => (converts ? !canFail : !refused.has(index));
  expect(sourcesOf((each, index) => isSound(each, index) && reported.has(index))).toEqual([]);
  // Listing everything as unchecked would pass the first test too.
  expect(reported.size).toBeGreaterThan(3 * listed.size);
  expect(sourcesOf(isSound).length).toBeGreaterThan(100);
}, 180_000);
