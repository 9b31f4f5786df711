import { Ajv2020 } from "ajv/dist/2020.js";
import { type as arkType } from "arktype";
import {
  createRegistry,
  createTree,
  inject,
  reflect,
  resolve,
  type Type,
  t,
  tryConvert,
  validator,
  validators,
} from "callsight";
import { type JsonSchema, listTools, parametersSchema, toJsonSchema } from "callsight/json-schema";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { failureOf } from "../engine/failure.js";

const check = (schema: JsonSchema) => {
  expect(JSON.parse(JSON.stringify(schema))).toStrictEqual(schema);
  return new Ajv2020({ validateFormats: false, strictTuples: false, strictTypes: false }).compile(schema);
};
const branch: Type = t.object({ size: t.int, twigs: t.array(t.lazy(() => branch)).optional() }).named("Branch");
const chain: z.ZodType = z.object({ id: z.number(), next: z.lazy(() => chain).optional() });

describe("the schema of a type", () => {
  it.each<[string, Type, unknown[], unknown[]]>([
    ["uint8", t.uint8, [0, 255], [-1, 256, 1.5]],
    ["uint64", t.uint64, [5], [-1]],
    ["date", t.date, ["2024-01-02T03:04:05Z"], [true]],
    ["duration", t.duration, [1500], [true]],
    ["bytes", t.bytes, [[1, 255]], [[256]]],
    ["enum", t.enum(["a", 1n, null, undefined]), ["a", 1, null], ["b"]],
    ["empty union", t.union([]), [], [1]],
    ["nullable", t.literal("a").nullable(), ["a", null], ["b"]],
    ["tuple", t.tuple([t.int, t.boolean.optional()]), [[1], [1, true]], [[], [1, true, 2]]],
    ["open tuple", t.tuple([t.boolean, t.rest(t.int)]), [[true], [true, 1, 2]], [[true, "x"]]],
    ["set", t.set(t.int), [[1, 2]], [["x"]]],
    ["map", t.map(t.int, t.boolean), [{ "-1": true }], [{ x: true }, { 1: "x" }]],
    ["record", t.record(t.int), [{ a: 1 }], [{ a: "x" }]],
    ["instance", t.instance(RegExp), [], [{}, "a"]],
    ["URL", t.instance(URL), ["https://example.org/a"], [{}]],
    ["recursion", branch, [{ size: 1, twigs: [{ size: 2, twigs: [] }] }], [{ size: 1, twigs: [{}] }]],
    [
      "lengths",
      t.string.validate(validators.notEmpty, validator("minLength=2"), validators.maxLength(3)),
      ["ab"],
      ["a", "abcd"],
    ],
    ["counts", t.array(t.int).nullable().validate(validators.maxLength(1)), [[1]], [[1, 2]]],
    ["colour", t.string.validate(validators.hexColor), ["#a0B1c2"], ["blue"]],
    ["digest", t.string.validate(validators.hexDigest(4)), ["00ff"], ["00f", "00fg"]],
    ["address", t.string.validate(validators.ip), ["::1"], [{}]],
    ["zod", t.array(z.string().min(2)), [["ab"]], [["a"]]],
    ["recursive zod", t.object({ a: chain }), [{ a: { id: 1, next: { id: 2 } } }], [{ a: { id: 1, next: {} } }]],
    ["arktype", t.array(arkType("number > 1")), [[2]], [[1]]],
  ])("agrees with conversion for %s", (_name, type, good, bad) => {
    const valid = check(toJsonSchema(type));
    for (const value of good) expect([value, valid(value), tryConvert(value, type).ok]).toEqual([value, true, true]);
    for (const value of bad) expect([value, valid(value), tryConvert(value, type).ok]).toEqual([value, false, false]);
  });

  it("allows anything for a Standard Schema that offers no JSON Schema", () => {
    expect([toJsonSchema(v.string()), toJsonSchema(z.date())]).toEqual([{}, {}]);
  });

  it("gives defaults in their JSON form, and leaves out those that have none", () => {
    const defaults = [
      t.date.default(new Date(0)),
      t.map(t.int, t.bigint).default(new Map([[1, 2n]])),
      t.number.default(NaN),
    ];
    expect(defaults.map((type) => toJsonSchema(type).default)).toEqual([
      "1970-01-01T00:00:00.000Z",
      { 1: 2 },
      undefined,
    ]);
  });

  it("keeps apart types of one name, and ends a type that has no end", () => {
    const [a, b] = [t.int, t.string].map((type) => t.lazy(() => type.named("A/b")));
    expect(Object.keys(toJsonSchema(t.tuple([a as Type, b as Type])).$defs as object)).toEqual(["Ab", "Ab2"]);
    const endless = (): Type => t.array(t.lazy(endless));
    expect(failureOf(() => toJsonSchema(endless())).code).toBe("invalid-definition");
  });
});

describe("a listing", () => {
  class User {}
  class Store {}
  const invite = reflect(
    (_store, user, _context, days, ...notes) => [user, days, notes],
    [t.instance(Store), t.instance(User).doc("Who."), t.context, t.int.default(7), t.rest(t.string)],
    { doc: "Invites." },
  );
  const resolvers = [inject(Store, () => new Store()), resolve(User, t.int, () => new User())];

  it("describes what callJson takes", () => {
    const registry = createRegistry({ resolvers }).register("invite", invite);
    const integer = { type: "integer", minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER };
    const inputSchema = {
      type: "object",
      properties: {
        user: { ...integer, description: "Who." },
        days: { ...integer, default: 7 },
        notes: { type: "array", items: { type: "string" } },
      },
      required: ["user"],
      additionalProperties: false,
    };
    expect(listTools(registry)).toStrictEqual([{ name: "invite", description: "Invites.", inputSchema }]);
    const input = { user: 1, notes: ["a"] };
    expect(check(inputSchema)(input)).toBe(true);
    expect(registry.callJson("invite", JSON.stringify(input))).toEqual([new User(), 7, ["a"]]);
    expect(listTools(createTree({ resolvers }).method("A:b", invite).methods(), { onProblem() {} })).toMatchObject([
      { inputSchema },
    ]);
  });

  it("keeps a parameter named __proto__ as a key, and names a nameless one by position", () => {
    const { properties } = parametersSchema(reflect(() => 0, [t.int, t.int], { names: ["__proto__"] }));
    expect(Object.keys(properties as object).sort()).toEqual(["1", "__proto__"]);
  });

  it("refuses what has no signature", () => {
    expect(failureOf(() => parametersSchema(String as never)).code).toBe("invalid-definition");
    expect(failureOf(() => listTools({} as never)).code).toBe("invalid-definition");
  });
});
