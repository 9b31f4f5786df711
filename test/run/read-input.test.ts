import fc from "fast-check";
import { expect, test } from "vitest";
import { literalOf } from "../../server/analysis/syntax/source-text.js";
import { readInput } from "../../server/run/read-input.js";

test.each([
  ["12", 12],
  [" -1.5e3 ", -1500],
  ["0xff", 255],
  ["1_000", 1000],
  ["-12n", -12n],
  ["undefined", undefined],
  ['"12"', "12"],
  [String.raw`'it\'s "\x41\u{1F600}"'`, 'it\'s "A😀"'],
  ["{ a: [1, null,], 'b c': true }", { a: [1, null], "b c": true }],
])("%s is a literal", (text, value) => expect(readInput(text)).toEqual(value));

test.each(["", "tea pot", "1h30m", "007", "1.5n", "1 + 1", "process.exit()", "{ a:", "[1 2]", '"', "constructor"])(
  "%j is text",
  (text) => expect(readInput(text)).toBe(text),
);

test("a key never reaches a prototype, and deep nesting is text", () => {
  expect(Object.keys(readInput("{ __proto__: { a: 1 } }") as object)).toEqual(["__proto__"]);
  expect(readInput("[".repeat(100_000))).toBeTypeOf("string");
});

test("JSON reads as JSON does, and so does the literal that a title shows", () => {
  const property = fc.property(fc.json({ maxDepth: 4, stringUnit: "binary" }), (json) => {
    expect(readInput(json)).toEqual(JSON.parse(json));
    expect(readInput(literalOf(JSON.parse(json)))).toEqual(JSON.parse(json));
  });
  fc.assert(property, { seed: 4 });
});
