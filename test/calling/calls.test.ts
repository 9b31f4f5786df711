import { converter, createRegistry, reflect, t, validator } from "callsight";
import { describe, expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

const add = (a: number, b: number) => a + b;
const list = (...values: unknown[]) => values;
const sum = reflect((...terms) => terms.reduce(add, 0), [t.rest(t.int)]);

function divide(a: number, b: number) {
  if (b === 0) throw new RangeError("no quotient");
  return a / b;
}

describe("calling with provided values", () => {
  it("takes functions and values in any order, and a function under its own name", () => {
    const registry = createRegistry().register(reflect(divide, [t.int, t.int]), { args: ["a", "b"] });
    expect(failureOf(() => registry.callWith("divide")).code).toBe("unknown-argument");
    registry.provide("a", 6).provide("b", 2);
    expect([registry.callWith("divide"), registry.callWith("divide", "b", "b")]).toEqual([3, 1]);
    expect(failureOf(() => registry.callWith("divide", "a")).code).toBe("argument-count");
    expect(() => registry.provide("b", 0, { replace: true }).callWith("divide")).toThrow(RangeError);
  });

  it.each([
    [["six", "two"], 8],
    [["list:..."], 7],
    [["list:index=0,1"], 7],
    [["table:..."], 7],
    [["table:index=b"], 5],
    [[], 0],
  ])("sums %j", (references, total) => {
    const registry = createRegistry().register("sum", sum).provide("six", 6).provide("two", 2);
    registry.provide("list", [2, 5]).provide("table", { a: 2, b: 5 });
    expect(registry.callWith("sum", ...references)).toBe(total);
  });

  it("gives a custom option its values", () => {
    const registry = createRegistry().register("echo", String).provide("word", "check");
    registry.option("join", ([first], ...parts) => [[first, ...parts].join("+")]);
    expect(registry.callWith("echo", "word:join=1,2,3")).toBe("check+1+2+3");
  });

  it.each(["a", "__proto__", "constructor"])("lists and withdraws a value named %s", (name) => {
    const { provide, provided, withdraw, callWith } = createRegistry().register(list);
    expect(failureOf(() => callWith("list", name)).code).toBe("unknown-argument");
    provide(name, 1).provided().clear();
    expect([[...provided()], callWith("list", name)]).toEqual([[[name, 1]], [1]]);
    expect([withdraw(name), withdraw(name)]).toEqual([true, false]);
  });
});

describe("binding", () => {
  it("fills in zeros on request, and still refuses a surplus", () => {
    const three = reflect(list, [t.int, t.int, t.int], { missing: "zero" });
    expect(three("1", "2")).toEqual([1, 2, 0]);
    expect(failureOf(() => three(1, 2, 3, 4)).code).toBe("argument-count");
    const mixed = reflect(list, [t.string, t.array(t.int), t.int.default(5), t.rest(t.int)], {
      missing: "zero",
      mode: "strict",
    });
    expect(mixed()).toEqual(["", [], 5]);
  });

  it("validates a zero", () => {
    const named = reflect(list, [t.string.validate(validator("minLength=1"))], { missing: "zero" });
    expect(failureOf(named).code).toBe("argument-type");
  });

  it("binds without calling", () => {
    expect(reflect(divide, [t.int, t.int.default(0)]).bindArguments("0x10")).toEqual([16, 0]);
  });

  it("asks custom converters in order", () => {
    const converters = [
      converter(t.int, (value) => (value === "one" ? 1 : undefined)),
      converter(t.int, (value) => (value === "one" || value === "many" ? 9 : undefined)),
    ];
    expect(createRegistry({ converters }).register("sum", sum).call("sum", "one", "many", "10")).toBe(20);
  });

  it("reads text by its meaning, and refuses what does not fit", () => {
    expect(reflect(list, [t.boolean, t.int, t.int, t.int])("false", "010", "0o10", "0b11")).toEqual([false, 10, 8, 3]);
    for (const value of [256, "256", -1]) expect(failureOf(() => reflect(list, [t.uint8])(value)).path).toEqual([0]);
    expect(failureOf(() => reflect(list, [t.object({ id: t.int })])({})).path).toEqual([0, "id"]);
    expect(failureOf(() => reflect(list, [t.string.validate(validator("minLenght=1"))])("")).code).toBe(
      "invalid-definition",
    );
  });

  it("accepts in strict mode what has the type, and nothing else", () => {
    const strict = reflect(add, [t.int, t.uint8], { mode: "strict" });
    expect(strict(1, 2)).toBe(3);
    expect(failureOf(() => strict(1, "2")).path).toEqual([1]);
  });

  it.each([{ missing: "none" }, { resolvers: [String] }, { resolvers: {} }])("refuses the options %j", (options) => {
    expect(failureOf(() => createRegistry(options as never)).code).toBe("invalid-definition");
  });

  it("tells its name, parameters, result and whether it is a method", () => {
    const callable = reflect(add, [t.int, t.int], { names: ["x", "y"], returns: t.int, this: t.instance(Date) });
    expect([callable.name, callable.returns, callable.isMethod, sum.isMethod]).toEqual(["add", t.int, true, false]);
    expect(createRegistry().register("plus", callable, { doc: "Adds." }).list()).toMatchObject([
      { name: "plus", doc: "Adds.", parameters: [{ name: "x" }, { name: "y" }] },
    ]);
  });
});

describe("a context", () => {
  it.each([0, 1, 2])("is injected at position %i, and not counted", (position) => {
    const context = { signal: new AbortController().signal };
    const types = [t.int, t.int] as never[];
    types.splice(position, 0, t.context as never);
    const { call } = createRegistry().register("f", reflect(list, types)).withContext(context);
    const args = call<unknown[]>("f", "1", "2");
    expect(args.splice(position, 1)[0]).toBe(context);
    expect(args).toEqual([1, 2]);
    expect(failureOf(() => call("f", 1, "x")).path).toEqual([1]);
    expect(failureOf(() => call("f", 1, 2, 3)).code).toBe("argument-count");
  });

  it("keeps its place after a parameter that is left out, and is empty by default", () => {
    expect(reflect(list, [t.int.optional(), t.context, t.rest(t.int)])()).toEqual([undefined, {}]);
  });

  it("carries a signal to its own view alone", async () => {
    const wait = reflect(async ({ signal }) => (await signal)?.throwIfAborted() ?? "done", [t.context]);
    const controller = new AbortController();
    const registry = createRegistry().register("wait", wait);
    const pending = registry.withContext({ signal: controller.signal }).call("wait");
    controller.abort(new Error("enough"));
    await expect(pending).rejects.toThrow("enough");
    expect(await registry.call("wait")).toBe("done");
  });
});

describe("arguments from JSON", () => {
  const types = [t.context, t.int64, t.string.default("-"), t.rest(t.int)] as const;
  const f = reflect((_context, id, note, ...more) => [id, note, more], types);
  const { callJson } = createRegistry().register("f", f).register(list);

  it.each([
    ['["1", 2, 3]', [1n, "2", [3]]],
    ['{"note": "a", "id": 9007199254740993}', [9007199254740993n, "a", []]],
    ['{"more": [1, "2"], "id": 1}', [1n, "-", [1, 2]]],
  ])("binds %s", (text, expected) => {
    expect(callJson("f", text)).toEqual(expected);
  });

  it.each([
    ["{", "argument-type"],
    ["1", "argument-type"],
    ["{}", "argument-count"],
    ['{"note": "a"}', "argument-count"],
    ['{"id": 1, "_context": {}}', "unknown-argument"],
    ['{"id": 1, "__proto__": {"x": 1}}', "unknown-argument"],
    ['{"id": 1, "constructor": 1}', "unknown-argument"],
  ])("refuses %s", (text, code) => {
    expect(failureOf(() => callJson("f", text)).code).toBe(code);
  });

  it("suggests a parameter, and serves a plain function", () => {
    expect(failureOf(() => callJson("f", '{"nots": 1}')).suggestion).toBe("note");
    expect(callJson("list", '{"args": [[1], "2"]}')).toEqual([[1], "2"]);
  });
});

describe("results", () => {
  const registry = createRegistry().register(reflect(divide, [t.int, t.int]));
  const { tryCall, callAs } = registry
    .register("nested", () => registry.call("divide"))
    .register("later", async (a: number, b: number) => divide(a, b));

  it("tells a bad call from the function's own error, even a bad call of its own", () => {
    expect(tryCall("divide", 6, "2")).toEqual({ ok: true, value: 3 });
    expect(tryCall("divid")).toMatchObject({ ok: false, badCall: true, error: { code: "unknown-name" } });
    expect(tryCall("divide", 6, "x")).toMatchObject({ badCall: true, error: { code: "argument-type" } });
    expect(tryCall("divide", 6, 0)).toMatchObject({ badCall: false, error: expect.any(RangeError) });
    expect(tryCall("nested")).toMatchObject({ badCall: false, error: { code: "argument-count" } });
  });

  it("waits for a promise", async () => {
    expect(await tryCall("later", 6, 2)).toEqual({ ok: true, value: 3 });
    expect(await tryCall("later", 6, 0)).toMatchObject({ ok: false, badCall: false });
    expect(await callAs(t.string, "later", 6, 2)).toBe("3");
  });

  it("converts a result, or says why not", () => {
    expect(callAs(t.bigint, "divide", 6, 2)).toBe(3n);
    expect(failureOf(() => callAs(t.int, "divide", 1, 2))).toMatchObject({ code: "result-type", received: 0.5 });
  });
});
