import { convert, type Type, t, tryConvert } from "callsight";
import { describe, expect, it } from "vitest";
import { failureOf } from "./failure.js";

describe("lists", () => {
  it("reads arrays, sets, JSON and separated text", () => {
    expect(convert(new Set(["1", 2]), t.array(t.int))).toEqual([1, 2]);
    expect(convert(' ["1", 1]', t.set(t.int))).toEqual(new Set([1]));
    expect(convert("1; 2", t.array(t.int), { separator: ";" })).toEqual([1, 2]);
    expect(convert("", t.array(t.int), { separator: ";" })).toEqual([]);
    expect(tryConvert("1;2", t.array(t.int)).ok).toBe(false);
  });

  it("does not round long integers in JSON", () => {
    expect(convert("[9007199254740993]", t.array(t.int64))).toEqual([9007199254740993n]);
    expect(convert('["\\" 9007199254740993"]', t.array(t.string))).toEqual(['" 9007199254740993']);
    expect(tryConvert("[9007199254740993]", t.array(t.number)).ok).toBe(false);
  });

  it("binds a tuple as it does arguments", () => {
    const type = t.tuple([t.int, t.string.default("x"), t.rest(t.boolean)]);
    expect(convert(["1"], type)).toEqual([1, "x"]);
    expect(convert([1, 2, "on", 0], type)).toEqual([1, "2", true, false]);
    expect(failureOf(() => convert([], type)).message).toContain("at least 1 element");
  });
});

describe("objects", () => {
  const user = t.object({ userName: t.string, age: t.uint8.optional(), tags: t.array(t.string).default([]) });

  it("reads objects, instances, maps and JSON, and drops unknown keys", () => {
    class Account {
      get userName(): number {
        return 7;
      }
    }
    for (const value of [{ userName: 7, x: 1 }, new Account(), new Map([["userName", 7]]), '{"userName":7}']) {
      expect(convert(value, user)).toStrictEqual({ userName: "7", tags: [] });
    }
  });

  it("refuses what has no keys to read", () => {
    const values = [[], new Date(), new Set(), Promise.resolve({}), new Uint8Array(), null, "[]"];
    expect(values.filter((value) => tryConvert(value, t.object({})).ok)).toEqual([]);
  });

  it("returns a value that already has the type", () => {
    const value = { userName: "a", tags: ["b"] };
    expect(convert(value, user)).toBe(value);
  });

  it("gives each result its own default", () => {
    convert({ userName: "a" }, user).tags.push("stale");
    expect(convert({ userName: "a" }, user).tags).toEqual([]);
  });

  it("keeps or refuses unknown keys on request", () => {
    expect(convert({ userName: 1, x: 1 }, user, { unknownKeys: "keep" })).toEqual({ userName: "1", tags: [], x: 1 });
    expect(failureOf(() => convert({ userName: 1, x: 1 }, user, { unknownKeys: "error" })).path).toEqual(["x"]);
  });

  it("matches keys by case or style, but not two to one field", () => {
    expect(convert({ USERNAME: "a" }, user, { keys: "ignore-case" }).userName).toBe("a");
    expect(tryConvert({ user_name: "a" }, user, { keys: "ignore-case" }).ok).toBe(false);
    expect(convert({ user_name: "a" }, user, { keys: "ignore-style" })).toEqual({ userName: "a", tags: [] });
    expect(tryConvert({ user_name: "a", userName: "b" }, user, { keys: "ignore-style" }).ok).toBe(false);
    expect(failureOf(() => convert({ user_name: null }, user, { keys: "ignore-style" })).path).toEqual(["user_name"]);
  });

  it("converts the keys of a map, and refuses to merge two", () => {
    expect(convert({ 1: "2" }, t.map(t.int, t.int))).toEqual(new Map([[1, 2]]));
    expect(convert(new Map([[1, "2"]]), t.record(t.int))).toEqual({ 1: 2 });
    expect(failureOf(() => convert({ 1: 1, "01": 2 }, t.map(t.int, t.int))).path).toEqual(["01"]);
  });

  it("names the path, what was expected and what came", () => {
    const error = failureOf(() =>
      convert({ users: [{ userName: "a", age: "old" }] }, t.object({ users: t.array(user) })),
    );
    expect(error).toMatchObject({
      code: "argument-type",
      path: ["users", 0, "age"],
      expected: "an integer from 0 to 255",
      received: "old",
      message: 'at users[0].age: expected an integer from 0 to 255, got "old"',
    });
  });

  it("neither writes to a prototype nor reads from the root one", () => {
    const text = '{"__proto__": {"admin": true}, "a": 1}';
    const results = [
      convert(text, t.record(t.unknown)),
      convert(text, t.object({ a: t.int }), { unknownKeys: "keep" }),
      convert(text, t.object({ a: t.int, ["__proto__"]: t.unknown })),
    ];
    for (const result of results) {
      expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
      expect(Object.keys(result)).toEqual(["a"]);
    }
    expect(failureOf(() => convert({}, t.object({ constructor: t.unknown }))).message).toContain("missing");
  });
});

describe("unions", () => {
  it("prefers the member that the value already is", () => {
    expect(convert("1", t.union([t.int, t.string]))).toBe("1");
    expect(convert(true, t.union([t.date, t.int, t.string]))).toBe(1);
    const wide = t.union([t.object({ a: t.int }), t.object({ a: t.int, b: t.int })]);
    expect(convert({ a: 1, b: 2 }, wide)).toEqual({ a: 1, b: 2 });
  });

  it("blames the member that the tag picks", () => {
    const shape = t.union([t.object({ is: t.literal("dot") }), t.object({ is: t.literal("ring"), radius: t.number })]);
    expect(failureOf(() => convert({ is: "ring", radius: "x" }, shape)).path).toEqual(["radius"]);
    expect(failureOf(() => convert({ is: "box" }, shape)).expected).toBe(
      '{ is: "dot" } | { is: "ring"; radius: number }',
    );
  });
});

describe("recursive types", () => {
  const next: Type = t.lazy(() => link).nullable();
  const link: Type = t.union([
    t.object({ next, is: t.literal("a") }),
    t.object({ next, is: t.literal("b"), n: t.int }),
  ]);
  const chain = (length: number): unknown =>
    Array.from({ length }).reduce((rest) => ({ next: rest, is: "b", n: "1" }), null);

  it("converts up to the limit, though every member looks at every level", () => {
    expect(convert(chain(500), link, { mode: "loose" })).toMatchObject({ n: 1, next: { n: 1 } });
  });

  it("refuses deeper nesting and cycles, and goes on working", () => {
    expect(failureOf(() => convert(chain(50_000), link)).message).toContain("more than 500 levels");
    const loop: Record<string, unknown> = { is: "a" };
    loop.next = loop;
    expect(failureOf(() => convert(loop, link)).message).toContain("a cycle");
    expect(tryConvert(chain(3), link).ok).toBe(true);
  });

  it("does not take a shared part for a cycle, nor wrap a lone value for ever", () => {
    const tree: Type = t.union([t.array(t.lazy(() => tree)), t.int]);
    const shared = ["1"];
    expect(convert([shared, shared], tree)).toEqual([[1], [1]]);
    expect(tryConvert("x", tree, { mode: "loose" }).ok).toBe(false);
  });
});

it("passes an instance through, and nothing else", () => {
  const url = new URL("file:///a");
  expect(convert(url, t.instance(URL))).toBe(url);
  expect(failureOf(() => convert({}, t.instance(URL))).message).toBe("expected URL, got {}");
});
