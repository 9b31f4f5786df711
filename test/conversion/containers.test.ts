import { convert, type Type, t, tryConvert } from "callsight";
import { describe, expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

const member = t.object({ fullName: t.string, age: t.uint8, isActive: t.boolean });
const ada = { fullName: "Ada", age: 36, isActive: true };

describe("lists and dictionaries", () => {
  it.each<[unknown, Type, unknown]>([
    [["x", 1], t.array(t.unknown), ["x", 1]],
    [["false", "1", "true", "0"], t.array(t.boolean), [false, true, true, false]],
    [["2h", "10m", "5s"], t.array(t.duration), [7_200_000, 600_000, 5000]],
    [["0.5", "1.5"], t.array(t.number), [0.5, 1.5]],
    [["4", "5"], t.array(t.int), [4, 5]],
    [["4", "5"], t.array(t.uint64), [4n, 5n]],
    [[4, 5], t.array(t.string), ["4", "5"]],
    [new Set(["4"]), t.array(t.int), [4]],
    ['["4", 4]', t.set(t.int), new Set([4])],
    [["4", "on"], t.tuple([t.int, t.boolean, t.string.default("z")]), [4, true, "z"]],
    [{ n: "9" }, t.record(t.int), { n: 9 }],
    [{ n: "9" }, t.record(t.uint64), { n: 9n }],
    [{ n: "0.5" }, t.record(t.number), { n: 0.5 }],
    [{ n: "yes" }, t.record(t.boolean), { n: true }],
    [{ n: 9 }, t.record(t.string), { n: "9" }],
    [{ n: [1, "b"] }, t.record(t.array(t.string)), { n: ["1", "b"] }],
    ['{"n": "text"}', t.record(t.unknown), { n: "text" }],
    [{ 1: "9" }, t.map(t.int, t.int), new Map([[1, 9]])],
    [new Map([[1, "9"]]), t.record(t.int), { 1: 9 }],
  ])("converts %o", (value, type, expected) => {
    expect(convert(value, type)).toEqual(expected);
  });

  it.each<[unknown, Type, unknown[]]>([
    ["one word", t.array(t.unknown), []],
    ["one word", t.array(t.string), []],
    ["one word", t.record(t.unknown), []],
    ["4,5", t.array(t.int), []],
    [null, t.array(t.int), []],
    [["no", "nope"], t.array(t.boolean), [1]],
    [["2h", "later"], t.array(t.duration), [1]],
    [["0.5", "half"], t.array(t.number), [1]],
    [["4", "-4"], t.array(t.uint64), [1]],
    [{ a: [1, "x"] }, t.record(t.array(t.int)), ["a", 1]],
    [{ "": 1 }, t.int, []],
  ])("refuses %o, with no partial result", (value, type, path) => {
    expect(failureOf(() => convert(value, type)).path).toEqual(path);
  });

  it("splits text by a separator or a function", () => {
    expect(convert("4,5,6", t.array(t.int), { separator: "," })).toEqual([4, 5, 6]);
    expect(convert("4  5\t6", t.set(t.int), { separator: (text) => text.split(/\s+/) })).toEqual(new Set([4, 5, 6]));
    expect(convert('["a,b"]', t.array(t.string), { separator: "," })).toEqual(["a,b"]);
    expect(tryConvert("4,5", t.array(t.int), { separator: ",", mode: "strict" }).ok).toBe(false);
  });

  it("wraps a lone value and reads null as empty, in loose mode", () => {
    expect(convert("4", t.array(t.int), { mode: "loose" })).toEqual([4]);
    expect(convert(null, t.array(t.int), { mode: "loose" })).toEqual([]);
    expect(convert(null, member, { mode: "loose" })).toEqual({ fullName: "", age: 0, isActive: false });
  });
});

describe("objects", () => {
  class Member {
    fullName = "";
    age = 0;
    isActive = false;
    greet() {
      return `Hello, ${this.fullName}`;
    }
  }
  const written = { fullName: "Ada", age: "36", isActive: 1 };

  it.each([written, new Map(Object.entries(written)), JSON.stringify(written), Object.assign(new Member(), written)])(
    "reads %o",
    (value) => {
      expect(convert(value, member)).toStrictEqual(ada);
    },
  );

  it("turns an instance into a record", () => {
    expect(convert(Object.assign(new Member(), ada), t.record(t.unknown))).toStrictEqual(ada);
  });

  it.each(["strict", "safe", "loose"] as const)("gives no zero for a missing key in %s mode", (mode) => {
    const error = failureOf(() => convert({ fullName: "Ada", isActive: true }, member, { mode }));
    expect(error.path).toEqual(["age"]);
    expect(error.message).toContain("missing");
  });

  it("drops, keeps or refuses unknown keys", () => {
    const value = { ...ada, extra: 1 };
    expect(convert(value, member)).toEqual(ada);
    expect(convert(value, member, { unknownKeys: "keep" })).toEqual(value);
    expect(failureOf(() => convert(value, member, { unknownKeys: "error" })).path).toEqual(["extra"]);
  });

  it("matches keys by case or style", () => {
    const shouted = { FULLNAME: "Ada", Age: 36, isactive: true };
    const mixed = { FullName: "Ada", age: "36", is_active: "true" };
    expect(tryConvert(shouted, member).ok).toBe(false);
    expect(convert(shouted, member, { keys: "ignore-case" })).toEqual(ada);
    expect(tryConvert(mixed, member, { keys: "ignore-case" }).ok).toBe(false);
    expect(convert(mixed, member, { keys: "ignore-style" })).toEqual(ada);
    expect(failureOf(() => convert({ ...ada, full_name: "Eve" }, member, { keys: "ignore-style" })).path).toEqual([
      "full_name",
    ]);
  });

  it("reads a field under an alias, and refuses two keys for it", () => {
    const type = t.object({ zip: t.int.alias("postcode", "postal_code").optional() });
    expect(convert({ postcode: "12" }, type)).toEqual({ zip: 12 });
    expect(convert({ zip: "12" }, type, { unknownKeys: "error" })).toEqual({ zip: 12 });
    expect(convert({ PostalCode: "12" }, type, { keys: "ignore-style" })).toEqual({ zip: 12 });
    expect(failureOf(() => convert({ postcode: "x" }, type)).path).toEqual(["postcode"]);
    expect(failureOf(() => convert({ zip: 1, postcode: 2 }, type)).message).toContain("another key");
  });

  it("builds an instance of a class", () => {
    const type = t.object({ fullName: t.string, age: t.uint8, isActive: t.boolean }, { class: Member });
    const built = convert(written, type);
    expect(built).toBeInstanceOf(Member);
    expect(built).toEqual(ada);
    expect(built.greet()).toBe("Hello, Ada");
    expect(convert(built, type, { mode: "strict" })).toBe(built);
    const stale = Object.assign(new Member(), written);
    expect(convert(stale, type)).toEqual(ada);
    expect(stale.age).toBe("36");
    class Guest extends Member {}
    expect(convert(Object.assign(new Guest(), written), type)).toBeInstanceOf(Guest);
  });

  it("lets no key reach a prototype", () => {
    const text = '{"__proto__": {"admin": true}, "constructor": 1}';
    for (const type of [t.record(t.unknown), t.object({}), t.object({}, { class: Member })]) {
      expect(convert(text, type, { unknownKeys: "keep" })).not.toHaveProperty("admin");
    }
  });

  it("follows a lazy type 500 levels deep, and stops at a cycle", () => {
    const nest: Type = t.lazy(() => t.array(nest));
    const levels = (count: number) => JSON.parse("[".repeat(count) + "]".repeat(count));
    expect(tryConvert(levels(500), nest).ok).toBe(true);
    expect(failureOf(() => convert(levels(501), nest)).message).toContain("500 levels");
    const loop: unknown[] = [];
    loop.push(loop);
    expect(failureOf(() => convert(loop, nest)).message).toContain("cycle");
  });
});
