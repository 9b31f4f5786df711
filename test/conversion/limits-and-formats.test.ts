import { convert, createRegistry, reflect, t, tryConvert, validator, validators } from "callsight";
import { listTools, toJsonSchema } from "callsight/json-schema";
import { expect, it } from "vitest";
import { judgeValue, shapeOf } from "../../shared/analysis.js";
import { failureOf } from "../engine/failure.js";

it.each<[string, unknown, unknown, string]>([
  ["min=1", 1, 0, "at least 1"],
  ["min=-0.5", -0.5, Number.NaN, "at least -0.5"],
  ["max=9007199254740993", 9007199254740993n, 9007199254740994n, "at most 9007199254740993"],
  ["pattern=^a{1,2}=\\p{Lu}$", "aa=É", "aaa=É", "a match for /^a{1,2}=\\p{Lu}$/u"],
  ["email", "ada@example.org", "ada@example.org\n", "an email address"],
  ["url", "https://example.org", " https://example.org", "a URL"],
  ["uuid", "00000000-0000-0000-0000-000000000000", "0", "a UUID"],
])("%s", (text, good, bad, wanted) => {
  const type = t.unknown.validate(validator(text));
  expect(convert(good, type)).toBe(good);
  expect(failureOf(() => convert(bad, type)).message).toContain(`to be ${wanted}`);
});

it.each(["min", "min=", "min=one", "max=1,2", "pattern", "pattern=(", "email=1"])("%s is a bad definition", (text) => {
  expect(failureOf(() => convert(1, t.unknown.validate(validator(text)))).code).toBe("invalid-definition");
});

it("a pattern keeps no position, and is listed only where JSON Schema reads it alike", () => {
  const global = t.string.validate(validators.pattern(/a/g));
  expect([convert("a", global), convert("a", global)]).toEqual(["a", "a"]);
  const listed = (pattern: RegExp) => toJsonSchema(t.string.validate(validators.pattern(pattern))).pattern;
  expect([/^a$/, /a/i, /a{/].map(listed)).toEqual(["^a$", undefined, undefined]);
});

it("a validator of the user's keeps its name, in conversion, in the listing and for the checker", () => {
  const options = { validators: { pattern: (name: string) => (text: string) => text === name, min: () => () => true } };
  const type = t.string.validate(validator("pattern=("));
  expect(convert("(", type, options)).toBe("(");
  const positive = t.number.validate(validator("min=1"));
  expect(judgeValue(shapeOf(0), positive, {}).verdict).toBe("never");
  expect(judgeValue(shapeOf(0), positive, options).verdict).toBe("maybe");
  const [tool] = listTools(
    createRegistry(options).register(
      "f",
      reflect((n) => n, [positive]),
    ),
  );
  expect(tool?.inputSchema.properties).toEqual({ n: { type: "number" } });
});

it("the checker runs no pattern, and refuses no text that may convert", () => {
  const text = { kind: "primitive", name: "string" } as const;
  const form = {
    kind: "object",
    exact: true,
    fields: new Map([
      ["a", { shape: shapeOf(""), optional: false }],
      ["b", { shape: text, optional: false }],
    ]),
  } as const;
  expect(
    [
      judgeValue(shapeOf("b"), t.string.validate(validators.pattern("a")), {}),
      judgeValue(text, t.instance(URL), {}),
      judgeValue(text, t.date, { mode: "json" }),
      judgeValue(form, t.object({ a: t.int.optional(), b: t.string }), { blank: "absent" }),
    ].map(({ verdict }) => verdict),
  ).toEqual(["maybe", "maybe", "maybe", "maybe"]);
});

it("text converts to a URL, except in strict mode", () => {
  expect(convert("https://example.org/a b", t.instance(URL)).pathname).toBe("/a%20b");
  expect(tryConvert("example.org", t.instance(URL)).ok).toBe(false);
  expect(tryConvert("https://example.org", t.instance(URL), { mode: "strict" }).ok).toBe(false);
});
