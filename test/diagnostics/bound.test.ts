import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";
import { caller, registryText } from "../protocol/sample.js";

const repeated = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

function reportOn(code: string) {
  const { analysis, path } = projectForTest({ "registry.ts": registryText, "use.ts": caller(code) });
  return analysis.report(path("use.ts"));
}

const methods = repeated(
  12,
  (index) => `async step${index}() {
    this.cart = await this.priced(this.cart);
    this.total${index} = await this.client.call("${index === 7 ? "math.ad" : "math.add"}", 1, 2);
    this.cart = this.saved.at(-1) ?? this.cart;
  }`,
);
const priced = 'async priced(cart) { return await this.client.call("math.add", 1, 2) && cart; }';

test.each([
  ["a class", `export class Checkout { client = registry;\n${priced}\n${methods} }`],
  ["an object", `export const checkout = { client: registry,\n${priced},\n${methods.replace(/^ {2}}/gm, "},")} };`],
])("calls are checked in %s whose methods assign fields of `this` from each other", (_, code) => {
  expect(reportOn(code)).toMatchObject({
    diagnostics: [{ code: "unknown-name", message: expect.stringContaining('"math.ad"') }],
    calls: 13,
    unchecked: [],
  });
});

/** Each link is a sum, so that the compiler has no literal type to give for the name. */
const chain = (length: number) =>
  `const name0 = "math.ad";
${repeated(length, (index) => `const name${index + 1} = name${index} + "";`)}
registry.call(name${length}, 1, 2);`;

test("a name at the end of a short chain of constants is checked", () => {
  expect(reportOn(chain(20))).toMatchObject({ diagnostics: [{ code: "unknown-name" }], unchecked: [] });
});

test("a name that passes the bound is listed as unchecked, and the next call is checked all the same", () => {
  expect(reportOn(`${chain(500)}\nregistry.call("math.add", 1, "two");`)).toMatchObject({
    diagnostics: [{ code: "argument-type" }],
    unchecked: [{ reason: "the code is too complex to follow" }],
  });
});
