import { createRegistry, type Registry, reflect, t } from "callsight";
import { describe, expect, it } from "vitest";
import { failureOf } from "./failure.js";

const add = (a: number, b: number): number => a + b;
const list = (...values: unknown[]): unknown[] => values;
const math = (): Registry => createRegistry().register("math.add", reflect(add, [t.int, t.int.default(42)]));

describe("reflect", () => {
  it("binds optional, default and rest parameters", () => {
    const callable = reflect(list, [t.int, t.int.optional(), t.int.default(3), t.rest(t.string)]);
    expect(callable("1")).toStrictEqual([1, undefined, 3]);
    expect(callable(1, "2", undefined, 4, 5)).toEqual([1, 2, 3, "4", "5"]);
    expect(reflect(list, [t.int.optional()])()).toEqual([]);
  });

  it("requires an optional parameter that stands before a required one", () => {
    expect(failureOf(() => reflect(list, [t.int.default(1), t.int])(5)).code).toBe("argument-count");
  });

  it("describes its parameters", () => {
    const { parameters } = reflect(
      (id, { on }, text = "a,(", ...more) => [id, on, text, more],
      [t.int, t.object({ on: t.boolean }), t.string.optional(), t.rest(t.int)],
    );
    expect(parameters.map(({ name, optional, rest }) => [name, optional, rest])).toEqual([
      ["id", false, false],
      [undefined, false, false],
      ["text", true, false],
      ["more", false, true],
    ]);
  });

  it("passes its receiver on, and waits with lazy types until it is called", () => {
    function scale(this: { factor: number }, value: number): number {
      return this.factor * value;
    }
    const callable = reflect(scale, [t.lazy(() => later)]);
    const later = t.int;
    expect(callable.call({ factor: 2 }, "4")).toBe(8);
  });

  it("names both remedies where it has no types", () => {
    const error = failureOf(() => reflect(add));
    expect(error.code).toBe("unreflectable-type");
    expect(error.message).toMatch(/reflect\(add, \[t\..*build step/);
  });

  it("refuses a misplaced rest and what is not a type", () => {
    expect(failureOf(() => reflect(list, [t.rest(t.int), t.int])).code).toBe("invalid-definition");
    expect(failureOf(() => reflect(list, [Number as never])).code).toBe("invalid-definition");
  });
});

describe("a registry", () => {
  it("converts for a callable, and not for a plain function", () => {
    const registry = math().register(list);
    expect(registry.call("math.add", 1, "2")).toBe(3);
    expect(registry.call("math.add", 58)).toBe(100);
    expect(registry.call("list", "2", null)).toEqual(["2", null]);
  });

  it("explains a bad call", () => {
    const { call } = math();
    expect(failureOf(() => call("math.ad"))).toMatchObject({ code: "unknown-name", suggestion: "math.add" });
    expect(failureOf(() => call("math.add", 1, "two"))).toMatchObject({
      code: "argument-type",
      path: [1],
      message: 'math.add: argument 2 (b): expected an integer, got "two"',
    });
    expect(failureOf(() => call("math.add")).message).toBe(
      "math.add: expected 1 to 2 arguments, got 0; argument 1 (a) is missing",
    );
    expect(failureOf(() => call("math.add", 1, 2, 3))).toMatchObject({ code: "argument-count", received: 3 });
  });

  it("hands over a promise and an error as they are", () => {
    const promise = Promise.resolve(1);
    const error = new RangeError("mine");
    const fail = (): never => {
      throw error;
    };
    const { call } = createRegistry()
      .register(
        "wait",
        reflect(() => promise, []),
      )
      .register(reflect(fail, []));
    expect(call("wait")).toBe(promise);
    expect(() => call("fail")).toThrow(error);
  });

  it("lists, replaces and removes entries, with its methods destructured", () => {
    const { register, unregister, has, get, names, call } = math();
    expect(failureOf(() => register("math.add", list)).code).toBe("duplicate-name");
    register("math.add", list, { replace: true }).register("__proto__", add);
    expect([get("math.add"), names(), call("__proto__", 1, 2)]).toEqual([list, ["math.add", "__proto__"], 3]);
    expect([unregister("math.add"), unregister("math.add"), has("math.add")]).toEqual([true, false, false]);
    expect(failureOf(() => call("toString")).code).toBe("unknown-name");
    expect(failureOf(() => register(() => 1)).code).toBe("invalid-definition");
  });

  it("lets a callable override its options key by key", () => {
    const types = [t.array(t.int)] as const;
    const { call } = createRegistry({ mode: "loose", separator: "," })
      .register("inherits", reflect(list, types, { mode: undefined }))
      .register("overrides", reflect(list, types, { mode: "safe" }));
    expect(call("inherits", "1.5,2")).toEqual([[1, 2]]);
    expect(call("overrides", "1,2")).toEqual([[1, 2]]);
    expect(failureOf(() => call("overrides", "1.5,2")).path).toEqual([0, 0]);
  });
});

describe("references", () => {
  const registry = createRegistry()
    .register(list, { args: ["xs:..."] })
    .provide("xs", [2, 5])
    .provide("rows", [{ id: 1, "a=b": 3 }, { id: 2 }])
    .provide("map", new Map([[1, "one"]]))
    .provide("n", 1)
    .provide("endless", { [Symbol.iterator]: () => ({ next: () => ({ value: 1, done: false }) }) })
    .option("append", (values, ...args) => [...values, ...args]);

  it.each<[string[], unknown[]]>([
    [[], [2, 5]],
    [
      ["n", "xs"],
      [1, [2, 5]],
    ],
    [["xs:index=1,0"], [5, 2]],
    [["rows:index=0;index=a=b"], [3]],
    [["rows:...;index=id"], [1, 2]],
    [["rows:index=0;..."], [1, 3]],
    [
      ["map:...", "map:index=1"],
      ["one", "one"],
    ],
    [["n:append=a:b,c"], [1, "a:b", "c"]],
  ])("resolves %j", (references, expected) => {
    expect(registry.callWith("list", ...references)).toEqual(expected);
  });

  it("leaves bound references out of a plain call", () => {
    expect(registry.call("list")).toEqual([]);
  });

  it.each([
    "xs:",
    "xs:...;",
    "xs:index",
    "xs:index=",
    "xs:index=2",
    "xs:index=length",
    "xs:...=1",
    "rows:index=0;index=constructor",
    "rows:index=0;index=__proto__",
    "n:...",
    "endless:...",
  ])("refuses %s", (reference) => {
    expect(failureOf(() => registry.callWith("list", reference)).code).toBe("invalid-option");
  });

  it("suggests the nearest argument and option", () => {
    expect(failureOf(() => registry.callWith("list", "row"))).toMatchObject({
      code: "unknown-argument",
      suggestion: "rows",
    });
    expect(failureOf(() => registry.callWith("list", "n:apend")).suggestion).toBe("append");
  });

  it("refuses names that no reference could spell, or that are taken", () => {
    expect(failureOf(() => registry.provide("a:b", 1)).code).toBe("invalid-definition");
    expect(failureOf(() => registry.option("index", list)).code).toBe("invalid-definition");
    expect(failureOf(() => registry.provide("n", 2)).code).toBe("duplicate-name");
  });
});
