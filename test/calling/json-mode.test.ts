import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { convert, createRegistry, reflect, type Type, t, tryConvert, validator, validators } from "callsight";
import { listTools } from "callsight/json-schema";
import fc from "fast-check";
import { expect, it } from "vitest";

/** A type, with JSON that it takes or nearly takes. */
interface Case {
  readonly type: Type;
  readonly values: fc.Arbitrary<unknown>;
}

const scalars: readonly (readonly [Type, ...unknown[]])[] = [
  [t.string, "", "a", "12345678901234567890"],
  [t.boolean, true, false],
  [t.number, 0.1, -1e300],
  [t.float32, 0.1, 3e38, 4e38],
  [t.int, 0, 2 ** 53 - 1, 2 ** 53],
  [t.int8, -128, -129, 127],
  [t.uint32, 0, 2 ** 32],
  [t.int64, -(2 ** 62), 2 ** 63],
  [t.uint64, 2 ** 63, 2 ** 64],
  [t.bigint, 7, 1e30, "12345678901234567890"],
  [t.duration, 1.5, -1, "1h"],
  [t.bytes, [], [0, 255], [256], ["1"]],
  [t.unknown, 1],
  [t.literal(null), null],
  [t.enum(["a", 1, 2n, true]), "a", 1, 2, true, "2"],
  [t.date, "2024-02-29T12:00:00Z", "2024-01-01t00:00:00.123456-05:30", "2024-01-01 00:00:00z", "2023-02-29T12:00:00Z"],
  [t.date, "2024-01-01T00:00:00+01:00", "2024-01-01", "2024-01-01T24:00:00Z", "2024-01-01T10:00:00", 1700000000],
  [t.instance(URL), "https://example.org/a?b=%20#c", "urn:a:b", "https://example.org/a b", "/a"],
  [t.instance(RegExp), "a"],
  [t.int.validate(validators.min(1), validator("max=3")), 0, 1, 3, 4],
  [t.uint8.validate(validators.min(-5), validators.max(999)), -1, 255, 256],
  [t.number.validate(validator("min=0.5")), 0.4, 0.5],
  [t.int64.validate(validators.max(5n)), 5, 6],
  [t.string.validate(validators.minLength(2), validators.maxLength(3)), "😀", "😀😀", "abcd"],
  [t.string.validate(validator("pattern=^a{1,2}$"), validators.pattern(/a/g)), "a", "aa", "aaa"],
  [t.string.validate(validators.email), "a.b+c@d-e.fg", "a@b", "a..b@c.de", "a@-b.cd", "a@b@c.de", "é@a.bc"],
  [t.string.validate(validator("url")), "https://example.org", "mailto:a@b.c", "example.org", "https://a.b/%zz"],
  [t.string.validate(validators.uuid), "123E4567-e89b-12d3-a456-426614174000", "123e4567e89b12d3a456426614174000"],
  [t.string.validate(validators.ip), "::1", "1.2.3.4", "1.2.3"],
];
const keys: readonly (readonly [Type, ...string[]])[] = [
  [t.string, "a", ""],
  [t.int8, "1", "-128", "0", "128", "01", "1.0", "-0", " 1"],
  [t.boolean, "true", "false", "yes"],
  [t.enum(["a", 1]), "a", "1", "1.0"],
  [t.bigint, "12345678901234567890", "0x1"],
];

/** What the default mode would convert, and other strays. */
const strays = fc.constantFrom<unknown>(null, true, 0, 1, 1.5, "", "1", "true", "[]", "{}", [], [1], {}, { a: 1 });
const orStray = (values: fc.Arbitrary<unknown>) =>
  fc.oneof({ arbitrary: values, weight: 9 }, { arbitrary: strays, weight: 1 });
const caseOf = (type: Type, values: fc.Arbitrary<unknown>): Case => ({ type, values: orStray(values) });
const listOf = ({ values }: Case) => fc.array(values, { maxLength: 3 });
const fieldsOf = (a: Case, b: Case) =>
  fc.oneof(
    { arbitrary: fc.record({ a: a.values, b: b.values }), weight: 3 },
    { arbitrary: fc.record({ a: a.values, b: b.values, c: strays }, { requiredKeys: [] }), weight: 1 },
  );

const cases: fc.Memo<Case> = fc.memo((depth) => {
  const scalar = fc.constantFrom(...scalars).map(([type, ...values]) => caseOf(type, fc.constantFrom(...values)));
  if (depth <= 1) return scalar;
  const composite = fc.tuple(cases(), cases(), fc.constantFrom(...keys)).chain(([a, b, [key, ...texts]]) => {
    const entries = fc.dictionary(fc.constantFrom(...texts), a.values, { maxKeys: 2 });
    const either = fc.oneof(a.values, b.values);
    return fc.constantFrom(
      caseOf(t.array(a.type), listOf(a)),
      caseOf(t.array(a.type).validate(validators.notEmpty), listOf(a)),
      caseOf(t.set(a.type), listOf(a)),
      caseOf(t.tuple([a.type, b.type.optional()]), fc.oneof(fc.tuple(a.values, b.values), listOf(a))),
      caseOf(t.tuple([a.type, t.rest(b.type)]), fc.array(either, { maxLength: 3 })),
      caseOf(t.record(a.type), entries),
      caseOf(t.map(key, a.type), entries),
      caseOf(t.object({ a: a.type, b: b.type.optional() }), fieldsOf(a, b)),
      caseOf(t.object({ a: a.type, b: b.type }, { class: class {} }), fieldsOf(a, b)),
      caseOf(t.union([a.type, b.type]), either),
      caseOf(a.type.nullable(), a.values),
      caseOf(
        t.lazy(() => a.type),
        a.values,
      ),
    );
  });
  return fc.oneof(scalar, composite, composite);
});

const ajv = addFormats.default(new Ajv2020({ strict: false }));

it("takes exactly the arguments that ajv finds valid for the listed schema", () => {
  const outcomes = { true: 0, false: 0 };
  fc.assert(
    fc.property(cases(3), cases(2), fc.constantFrom("required", "optional", "rest"), fc.nat(), (a, b, form, seed) => {
      const second = form === "rest" ? t.rest(b.type) : form === "optional" ? b.type.optional() : b.type;
      const callable = reflect(() => 0, [a.type, second], { names: ["a", "b"] });
      const registry = createRegistry({ mode: "json" }).register("f", callable);
      const isValid = ajv.compile(listTools(registry)[0]?.inputSchema as object);
      const inputs = fieldsOf(a, form === "rest" ? caseOf(second, listOf(b)) : b);
      for (const text of fc.sample(inputs, { seed, numRuns: 30 }).map((input) => JSON.stringify(input))) {
        const expected = isValid(JSON.parse(text));
        outcomes[`${expected}`]++;
        const result = registry.tryCallJson("f", JSON.parse(text));
        expect(result.ok, text).toBe(expected);
        if (!result.ok) expect(JSON.parse(JSON.stringify(result.error)).issues[0].path[0], text).toMatch(/^[abc]$/);
      }
    }),
    { seed: 24, numRuns: 300, endOnFailure: true },
  );
  expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(1000);
});

it("gives values of the type, and takes those too", () => {
  const type = t.tuple([t.date, t.int64, t.set(t.bytes), t.map(t.int, t.instance(URL))]);
  const expected = [new Date(0), 5n, new Set([new Uint8Array([1])]), new Map([[1, new URL("https://example.org")]])];
  const json = ["1970-01-01T01:00:00+01:00", 5, [[1]], { 1: "https://example.org" }];
  expect(convert(json, type, { mode: "json" })).toEqual(expected);
  expect(convert(expected, type, { mode: "json" })).toBe(expected);
});

it("finds a repeated element whatever the order of its keys", () => {
  const repeated = JSON.parse('[{ "a": 1, "b": 2 }, { "b": 2, "a": 1 }]');
  expect(tryConvert(repeated, t.set(t.record(t.int)), { mode: "json" }).ok).toBe(false);
});

it("keeps a long integer of JSON text exact, and a number", () => {
  const call = (type: Type, text: string) =>
    createRegistry({ mode: "json" })
      .register(
        "f",
        reflect((a) => a, [type]),
      )
      .tryCallJson("f", text);
  expect(call(t.array(t.int64), '{ "a": [9007199254740993] }')).toEqual({ ok: true, value: [9007199254740993n] });
  expect(call(t.int64, '["9007199254740993"]').ok).toBe(false);
  expect(call(t.string, "[9007199254740993]").ok).toBe(false);
});
