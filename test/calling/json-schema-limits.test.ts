import { Ajv2020 } from "ajv/dist/2020.js";
import { type Type, t, tryConvert } from "callsight";
import { toJsonSchema } from "callsight/json-schema";
import fc from "fast-check";
import { expect, it } from "vitest";

const integers = ["int", "int8", "int16", "int32", "uint8", "uint16", "uint32", "int64", "uint64", "bigint"] as const;
const numbers = [...integers, "float32", "number", "duration"] as const;
const validatorOf = (type: Type) => new Ajv2020({ strictTypes: false }).compile(toJsonSchema(type));

const nearLimit = fc
  .tuple(fc.constantFrom(0n, 7n, 8n, 15n, 16n, 31n, 32n, 53n, 63n, 64n, 128n), fc.bigInt(-3n, 3n), fc.boolean())
  .map(([power, step, isNegative]) => (isNegative ? -1n : 1n) * 2n ** power + step);
const number = fc.oneof(nearLimit.map(Number), fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }));
const key = fc.oneof(
  nearLimit.map(String),
  number.map(String),
  fc.constantFrom("0", "-0", "00", "1", "01", "1.0", "1.5", "1.50", "", "a", "true", "null", "16777217", "16777216"),
);

it.each(numbers)("allows no value that %s refuses", (kind) => {
  const isValid = validatorOf(t[kind]);
  expect(isValid(1)).toBe(true);
  const agrees = (value: number): boolean => !isValid(value) || tryConvert(value, t[kind]).ok;
  fc.assert(fc.property(number, agrees), { seed: 13, numRuns: 1000 });
});

it.each<[string, Type]>([
  ...numbers.map((kind): [string, Type] => [kind, t[kind]]),
  ["boolean", t.boolean],
  ["literal", t.literal(1)],
  ["enum", t.enum(["a", 1, null])],
  ["union", t.union([t.uint8, t.literal("a")]).nullable()],
  ["object", t.object({ id: t.int })],
])("allows no keys that a map from %s refuses", (_name, keyType) => {
  const type = t.map(keyType, t.int);
  const isValid = validatorOf(type);
  const agrees = (keys: string[]): boolean => {
    const allowed = Object.fromEntries(keys.filter((each) => isValid({ [each]: 1 })).map((each) => [each, 1]));
    return tryConvert(allowed, type).ok;
  };
  fc.assert(fc.property(fc.array(key, { maxLength: 40, size: "max" }), agrees), { seed: 13, numRuns: 100 });
});

it.each(integers)("allows each key in the range of %s", (kind) => {
  const isValid = validatorOf(t.map(t[kind], t.int));
  const agrees = (whole: bigint): boolean => isValid({ [`${whole}`]: 1 }) === tryConvert(whole, t[kind]).ok;
  fc.assert(fc.property(fc.oneof(nearLimit, fc.bigInt(-300n, 300n)), agrees), { seed: 13, numRuns: 500 });
});
