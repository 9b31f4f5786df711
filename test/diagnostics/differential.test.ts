import * as engine from "callsight";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { diagnosticsOf } from "../support/fixtures.js";
import { createProject } from "../support/project.js";

const scalars = "string number int int8 uint8 uint32 float32 int64 bigint boolean date duration bytes unknown".split(
  " ",
);
const constants = [
  ...[
    '""',
    '" "',
    '"1"',
    '"-1"',
    '"3.7"',
    '"300"',
    '"0x10"',
    '"12x"',
    '"yes"',
    '"a"',
    '"1h30m"',
    '"2024-01-02"',
    '"01/02/2024"',
  ],
  ...[
    '"[1,2]"',
    `'{"a":1}'`,
    '"1,2"',
    "`2`",
    "0",
    "1",
    "-1",
    "3.7",
    "300",
    "1e21",
    "NaN",
    "5n",
    "true",
    "false",
    "null",
    "undefined",
  ],
];

const { type, value } = fc.letrec((tie) => ({
  bare: fc.oneof(
    { depthSize: "small", maxDepth: 2 },
    {
      weight: 6,
      arbitrary: fc.constantFrom(
        ...scalars.map((name) => `t.${name}`),
        't.enum(["a", 1])',
        "t.literal(true)",
        "t.string.validate(validators.minLength(2))",
      ),
    },
    fc
      .tuple(fc.constantFrom("array", "set", "record"), tie("type"))
      .map(([builder, inner]) => `t.${builder}(${inner})`),
    fc
      .tuple(fc.constantFrom("tuple", "union"), tie("type"), tie("type"))
      .map(([builder, a, b]) => `t.${builder}([${a}, ${b}])`),
    fc.tuple(tie("type"), tie("type")).map(([a, b]) => `t.object({ a: ${a}, b: ${b}.alias("c") })`),
    tie("type").map((inner) => `t.map(t.string, t.lazy(() => ${inner}))`),
  ),
  type: fc.tuple(tie("bare"), fc.constantFrom("", "", "", ".optional()", ".nullable()")).map((parts) => parts.join("")),
  value: fc.oneof(
    { depthSize: "small", maxDepth: 2 },
    { weight: 5, arbitrary: fc.constantFrom(...constants) },
    fc.array(tie("value"), { maxLength: 2 }).map((items) => `[${items.join(", ")}]`),
    fc.dictionary(fc.constantFrom("a", "b", "c", "A"), tie("value"), { maxKeys: 3 }).map(
      (fields) =>
        `{ ${Object.entries(fields)
          .map((pair) => pair.join(": "))
          .join(", ")} }`,
    ),
  ),
}));

const options = fc
  .record(
    {
      mode: fc.constantFrom("safe", "strict", "loose", "json"),
      separator: fc.constant(","),
      unknownKeys: fc.constantFrom("drop", "keep", "error"),
      keys: fc.constant("ignore-case"),
      missing: fc.constant("zero"),
    },
    { requiredKeys: [] },
  )
  .map((chosen) => JSON.stringify(chosen));

/** The source of a registry's options, and of a callable whose parameters are `x`, `y` and `z`. */
const setup = fc
  .tuple(
    fc.array(type, { minLength: 1, maxLength: 2 }),
    fc.option(
      type.map((inner) => `t.rest(${inner})`),
      { freq: 2 },
    ),
    options,
    fc.oneof(fc.constant("{}"), options),
  )
  .map(([types, rest, outer, inner]) => ({
    outer,
    callable: `reflect((x, y, z) => 0, [${[...types, ...(rest ? [rest] : [])]}], ${inner})`,
  }));

type Setup = { outer: string; callable: string };
const registryOf = ({ outer, callable }: Setup) => `createRegistry(${outer}).register("f", ${callable})`;
const treeOf = ({ outer, callable }: Setup, how = "{}") => `createTree(${outer}).method("o:f", ${callable}, ${how})`;
const plainCall = (made: Setup, args: string[]) => `${registryOf(made)}.call("f", ${args})`;
const byName = (args: string[], keys = "xyzw") => `{ ${args.map((each, index) => `${keys[index]}: ${each}`)} }`;
const asJson = (source: string) =>
  JSON.stringify(JSON.stringify(run(source), (_, part) => (typeof part === "bigint" ? `${part}` : part)));

/** The source of each other way of calling. */
const ways: Record<string, (made: Setup, args: string[]) => string> = {
  tryCall: (made, args) => `${registryOf(made)}.tryCall("f", ${args})`,
  callAs: (made, args) => `${registryOf(made)}.callAs(t.int, "f", ${args})`,
  "callJson by position": (made, args) => `${registryOf(made)}.callJson("f", ${asJson(`[${args}]`)})`,
  "callJson by name": (made, args) => `${registryOf(made)}.callJson("f", ${asJson(byName(args))})`,
  "callJson with a parsed array": (made, args) => `${registryOf(made)}.callJson("f", [${args}])`,
  "callJson with a parsed object": (made, args) => `${registryOf(made)}.callJson("f", ${byName(args)})`,
  "callJson with keys in capitals": (made, args) => `${registryOf(made)}.callJson("f", ${byName(args, "XYZW")})`,
  callWith: (made, args) =>
    `${registryOf(made)}${args.map((each, index) => `.provide("v${index}", ${each})`).join("")}.callWith("f", ${args.map((_, index) => `"v${index}"`)})`,
  get: (made, args) => `${registryOf(made)}.get("f")(${args})`,
  "a spread": (made, args) =>
    plainCall(
      made,
      args.map((each) => each.replace(/^\{.*/, "{ ...$& }").replace(/^\[.*/, "[...$&]")),
    ),
  "a set": (made, args) => plainCall(made, [`new Set([${args}])`]),
  "a map": (made, args) =>
    plainCall(made, [`new Map([${args.map((each, index) => `["${"abcd"[index]}", ${each}]`)}])`]),
  "a tree's call": (made, args) => `${treeOf(made)}.call("o:f", ${args})`,
  "a tree's callOn": (made, args) =>
    `${treeOf(made, "{ instance: true }")}.callOn(${args.length % 3 ? "{}" : "null"}, "o:f", ${args})`,
  "a tree's fetch": ({ outer, callable }, [id = "1"]) =>
    `createTree(${outer}).define("o", { fetch: ${callable} }).fetch("o", ${id})`,
};

function run(source: string) {
  return new Function(...Object.keys(engine), `return ${source};`)(...Object.values(engine));
}

function binds(call: string) {
  try {
    const result = run(call);
    if (result?.ok === false) throw result.error;
    return true;
  } catch (error) {
    expect(error.code).toMatch(/^(?:argument-count|argument-type|unknown-argument|result-type)$/);
    return false;
  }
}

/** Whether the server reports an error, for each call. */
function reported(calls: string[], declarations = "") {
  const project = createProject({
    "tsconfig.json": '{ "compilerOptions": { "strict": true } }',
    "main.ts": `import { createRegistry, createTree, reflect, t, validators } from "callsight"; ${declarations}\n${calls.join(";\n")}`,
  });
  onTestFinished(project.dispose);
  const errors = diagnosticsOf(project).filter(({ where }) => where.includes(" error "));
  const errorLines = new Set(errors.map(({ where }) => Number(where.split(":")[1])));
  return calls.map((_, index) => errorLines.has(index + 2));
}

const args = fc.oneof(
  { weight: 4, arbitrary: fc.array(value, { minLength: 1, maxLength: 2 }) },
  fc.array(value, { maxLength: 4 }),
);

function expectAgreement(calls: string[], least: number) {
  const errors = reported(calls);
  expect(calls.filter((call, index) => binds(call) === errors[index])).toEqual([]);
  expect(errors.filter((error) => !error).length).toBeGreaterThan(least);
  expect(errors.filter((error) => error).length).toBeGreaterThan(least);
}

test("on constants, the server reports an error exactly where the real call fails to bind", () => {
  const cases = fc.sample(fc.tuple(setup, args), { seed: 20261, numRuns: 2500 });
  expectAgreement(
    cases.map((each) => plainCall(...each)),
    250,
  );
});

test.each(Object.keys(ways))("so it does for %s", (way) => {
  const cases = fc.sample(fc.tuple(setup, args), { seed: 20263, numRuns: 300 });
  expectAgreement(
    cases.map((each) => ways[way](...each)),
    8,
  );
});

test("callAs is an error exactly where a constant result does not convert", () => {
  const result = fc.constantFrom(...constants.filter((each) => /^["\d]/.test(each)));
  const cases = fc.sample(fc.tuple(options, result, type), { seed: 20264, numRuns: 300 });
  expectAgreement(
    cases.map(([outer, value, as]) => `createRegistry(${outer}).register("f", () => ${value}).callAs(${as}, "f")`),
    30,
  );
});

const strings = constants.filter((each) => /^["'`]/.test(each));
const numbers = ["0", "1", "-1", "3.7", "300"];
const pairsOf = (values: string[]) => ["[]", ...values.flatMap((each) => [`[${each}]`, `[${each}, ${each}]`])];
const valuesByType = Object.entries({
  string: strings,
  number: numbers,
  bigint: ["0n", "1n"],
  boolean: ["true", "false"],
  '"a" | "1"': ['"a"', '"1"'],
  "number | undefined": [...numbers, "undefined"],
  "string | null": [...strings, "null"],
  Date: ["new Date(0)"],
  Uint8Array: ["new Uint8Array([49])"],
  "string[]": pairsOf(strings),
  "number[]": pairsOf(numbers),
  "[number, string]": strings.map((each) => `[1, ${each}]`),
  "Set<number>": pairsOf(numbers).map((each) => `new Set(${each})`),
  "Map<string, number>": ["new Map()", 'new Map([["a", 1], ["b", 1]])'],
  "Record<string, number>": ["{}", "{ a: 1, b: 1 }"],
  "{ a: string }": strings.flatMap((each) => [`{ a: ${each} }`, `{ a: ${each}, b: ${each} }`]),
  "{ a?: number; b: boolean }": ["{ b: true }", "{ a: 1, b: true }"],
  "() => void": ["() => {}"],
});

test("by type alone, it reports none where some value of that type binds", () => {
  const samples = fc.sample(fc.tuple(setup, fc.nat(valuesByType.length - 1)), { seed: 20262, numRuns: 1200 });
  const declarations = valuesByType.map(([written], index) => `declare const v${index}: ${written};`).join(" ");
  const errors = reported(
    samples.map(([made, index]) => plainCall(made, [`v${index}`])),
    declarations,
  );
  const falseAlarms = samples.flatMap(([made, index], at) => {
    const [written, values] = valuesByType[index];
    const witness = errors[at] ? values.find((each) => binds(plainCall(made, [each]))) : undefined;
    return witness ? [{ made, written, witness }] : [];
  });
  expect(falseAlarms).toEqual([]);
  expect(errors.filter((error) => error).length).toBeGreaterThan(200);
});
