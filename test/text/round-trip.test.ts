import { t } from "callsight";
import { parse, stringify } from "callsight/text";
import fc from "fast-check";
import { expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

/** Text that is likely to be taken for syntax, or for a value of another type. */
const lookalikes = [
  ...'; : , = [ ] { } ( ) " \\ | - . null undefined true 1 1e3 0x1 5s y (int) AAAA'.split(" "),
  " ",
  "\n",
];
const text = fc.oneof(
  fc.array(fc.constantFrom(...lookalikes), { maxLength: 2 }).map((parts) => parts.join("")),
  fc.string({ unit: "binary", maxLength: 4 }),
);
const key = fc.oneof(text, fc.constantFrom("toString", "valueOf"));
const literal = fc.oneof(text, fc.constantFrom(0, 1, 1.5, 1n, true, false, null, undefined));
const date = fc.date({ noInvalidDate: true });
const bytes = fc.uint8Array({ maxLength: 5 });
const few = { maxLength: 3 };
const toRecord = (entries) => Object.fromEntries(entries);
const anything = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(literal, fc.double(), fc.bigInt(), date, bytes),
    fc.array(tie("value"), few),
    fc.array(tie("value"), few).map((items) => new Set(items)),
    fc.array(fc.tuple(key, tie("value")), few).map(toRecord),
    fc.array(fc.tuple(literal, tie("value")), few).map((entries) => new Map(entries)),
  ),
})).value;

const scalars = [
  { type: t.string, values: text },
  { type: t.boolean, values: fc.boolean() },
  { type: t.number, values: fc.double() },
  { type: t.float32, values: fc.float() },
  { type: t.int, values: fc.maxSafeInteger() },
  { type: t.uint8, values: fc.nat(255) },
  { type: t.int64, values: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n) },
  { type: t.bigint, values: fc.bigInt() },
  { type: t.date, values: date },
  { type: t.duration, values: fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true })) },
  { type: t.bytes, values: bytes },
  { type: t.unknown, values: anything },
];

const orElse = (values, other) => fc.oneof(values, fc.constant(other));
const wrappers = [
  ({ type, values }) => ({ type: type.optional(), values: orElse(values, undefined) }),
  ({ type, values }) => ({ type: type.nullable(), values: orElse(values, null) }),
  ({ type, values }) => ({ type: type.doc("a remark").validate(() => true), values }),
  ({ type, values }) => ({ type: t.lazy(() => type), values }),
  ({ type, values }) => ({ type: t.array(type), values: fc.array(values, few) }),
  ({ type, values }) => ({ type: t.set(type), values: fc.array(values, few).map((items) => new Set(items)) }),
  ({ type, values }) => ({ type: t.record(type), values: fc.array(fc.tuple(key, values), few).map(toRecord) }),
];
const pairings = [
  (a, b) => ({ type: t.union([a.type, b.type]), values: fc.oneof(a.values, b.values) }),
  (a, b) => ({ type: t.union([b.type, t.string, a.type]), values: fc.oneof(a.values, b.values, text) }),
  (a, b) => ({ type: t.tuple([a.type, b.type]), values: fc.tuple(a.values, b.values) }),
  (a, b) => ({
    type: t.tuple([a.type, t.rest(b.type)]),
    values: fc.tuple(a.values, fc.array(b.values, few)).map(([first, others]) => [first, ...others]),
  }),
  (a, b) => ({
    type: t.map(a.type, b.type),
    values: fc.array(fc.tuple(a.values, b.values), few).map((entries) => new Map(entries)),
  }),
  (a, b) => ({
    type: t.object({ a: a.type, "b:;": b.type.optional() }),
    values: fc.record({ a: a.values, "b:;": b.values }, { requiredKeys: ["a"], noNullPrototype: true }),
  }),
];

const typed = fc.letrec((tie) => ({
  typed: fc.oneof(
    { maxDepth: 4, depthSize: "large" },
    fc.oneof(
      { weight: 4, arbitrary: fc.constantFrom(...scalars) },
      literal.map((value) => ({ type: t.literal(value), values: fc.constant(value) })),
      fc
        .array(literal, { minLength: 1, ...few })
        .map((all) => ({ type: t.enum(all), values: fc.constantFrom(...all) })),
    ),
    fc.tuple(fc.constantFrom(...wrappers), tie("typed")).map(([wrap, inner]) => wrap(inner)),
    fc.tuple(fc.constantFrom(...pairings), tie("typed"), tie("typed")).map(([pair, a, b]) => pair(a, b)),
  ),
})).typed;
const cases = typed.chain(({ type, values }) => fc.record({ type: fc.constant(type), value: values }));
const options = fc
  .shuffledSubarray([..."; : , = | - . #".split(" "), " ", "\n", "→"], { minLength: 2, maxLength: 2 })
  .map(([separator, keySeparator]) => ({ separator, keySeparator }));

it("parse undoes stringify", () => {
  const property = fc.property(cases, fc.option(options, { nil: undefined }), ({ type, value }, chosen) => {
    const written = stringify(value, type, chosen);
    expect(parse(written, type, chosen), written).toStrictEqual(value);
  });
  fc.assert(property, { seed: 12, numRuns: 4000 });
});

it("parse gives a value that can be written again, or an engine error", () => {
  const noise = fc.array(fc.constantFrom(...lookalikes), { maxLength: 8 }).map((parts) => parts.join(""));
  const property = fc.property(typed, noise, ({ type }, written) => {
    let value: unknown;
    try {
      value = parse(written, type);
    } catch {
      expect(failureOf(() => parse(written, type)).code).toBe("argument-type");
      return;
    }
    expect(parse(stringify(value, type), type)).toStrictEqual(value);
  });
  fc.assert(property, { seed: 15, numRuns: 2000 });
});
