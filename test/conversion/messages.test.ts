import { type as ark } from "arktype";
import { assign, convert, createRegistry, reflect, resolve, type Type, t, validators } from "callsight";
import { parse, stringify } from "callsight/text";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { type ConvertOptions, judgeValue, shapeOf } from "../../shared/analysis.js";
import { failureOf } from "../engine/failure.js";
import { object, text, union } from "../engine/shapes.js";

const messageOf = (action: () => unknown): string => failureOf(action).message;
const user = t.object({ name: t.string });
const colour = t.string.validate(validators.hexColor);

it.each<[unknown, Type, string, ConvertOptions?]>([
  [{}, user, "at name: expected a string, but the key is missing"],
  [{ nmae: "a" }, user, 'at nmae: unknown key "nmae"; did you mean "name"?', { unknownKeys: "error" }],
  [{ name: "a", NAME: "b" }, user, "at NAME: another key means the same", { keys: "ignore-case" }],
  [{ x: 1 }, t.map(t.int, t.int), 'at x: expected an integer, got "x" (as a key)'],
  ["blue", colour, 'expected "blue" to be a hex colour'],
  ["blue", t.union([t.int, colour]), 'expected "blue" to be a hex colour'],
  [null, t.union([t.int, colour]), "expected int | string, got null"],
  ["x", t.union([t.literal(undefined), t.number]), 'expected a number, got "x"'],
  ["x", t.union([t.literal(null), t.number]), 'expected number | null, got "x"'],
  ["x", t.lazy(() => t.uint8).optional(), 'expected an integer from 0 to 255, got "x"'],
])("says the same of %o at run time and in the checker (row %#)", (value, type, message, options = {}) => {
  expect(messageOf(() => convert(value, type, options))).toBe(message);
  expect(judgeValue(shapeOf(value), type, options).problems[0]?.message).toBe(message);
});

it("gives a validator's words for a union of values that it all refuses", () => {
  const { problems } = judgeValue(union(shapeOf("red"), shapeOf("blue")), colour, {});
  expect(problems[0]?.message).toBe('expected "red" | "blue" to be a hex colour');
});

describe("a missing key", () => {
  const message = 'at name: expected a string, but the key is missing; is "nmae" misspelled?';

  it("is named beside the key that looks like a slip for it", () => {
    expect(failureOf(() => convert({ nmae: "a" }, user))).toMatchObject({
      code: "argument-type",
      message,
      path: ["name"],
      expected: "a string",
      received: undefined,
    });
    expect(messageOf(() => convert(new Map([["nmae", "a"]]), user))).toBe(message);
    expect(messageOf(() => assign({}, { nmae: "a" }, user))).toBe(message);
    expect(messageOf(() => parse("nmae:a", user, { unknownKeys: "drop" }))).toBe(message);
    expect(messageOf(() => stringify({ nmae: "a" } as never, user, { unknownKeys: "drop" }))).toBe(message);
    expect(judgeValue(object({ nmae: text }), user, {}).problems[0]?.message).toBe(message);
  });

  it("is not taken for a key that stands for another field", () => {
    const type = t.object({ name: t.string, names: t.string.optional(), title: t.string.alias("nam").optional() });
    expect(messageOf(() => convert({ names: "a", nam: "b" }, type))).not.toContain("misspelled");
  });
});

describe("a schema", () => {
  it("speaks in its own words", () => {
    const large = z.number().refine((size) => size > 2, "too small");
    expect(messageOf(() => convert([1], t.array(large)))).toBe("at [0]: the schema refuses 1: too small");
  });

  it.each([
    [z.object({ size: z.number() }), { size: "big" }, "a number"],
    [z.enum(["up", "down"]), "left", '"up" | "down"'],
    [z.number().min(1), 0, "a valid number"],
    [v.boolean(), 1, "a boolean"],
  ])("tells the error what it expected (row %#)", (schema, value, expected) => {
    expect(failureOf(() => convert(value, schema)).expected).toBe(expected);
  });

  it.each([z.string(), v.string(), ark("string")])("is shown as the type that it takes (row %#)", (schema) => {
    expect(messageOf(() => convert({}, t.object({ name: schema })))).toContain("expected a string, but");
    expect(messageOf(() => convert(1, t.array(schema)))).toBe("expected string[], got 1");
  });
});

it("names the option that is bad", () => {
  expect(messageOf(() => createRegistry({ missing: "skip" as never }))).toBe(
    'expected "error" | "zero" for the option "missing", got "skip"',
  );
});

it("says that a resolver found nothing", () => {
  const resolvers = [resolve(user, t.int, () => undefined)];
  const greet = reflect((who) => who.name, [user], { resolvers });
  expect(messageOf(() => greet("7"))).toContain("argument 1 (who): nothing was found for 7");
});
