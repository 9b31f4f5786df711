import { t } from "callsight";
import { getPath, hasPath, setPath } from "callsight/inspect";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parsePath } from "../../shared/inspect/path.js";
import { failureOf } from "../engine/failure.js";

describe("parsePath", () => {
  it("gives each key with its offsets", () => {
    expect(parsePath('a.bc[10]["x.\\"y"]')).toEqual({
      segments: [
        { key: "a", start: 0, end: 1 },
        { key: "bc", start: 2, end: 4 },
        { key: 10, start: 5, end: 7 },
        { key: 'x."y', start: 10, end: 15 },
      ],
    });
    expect(parsePath("")).toEqual({ segments: [] });
  });

  it.each([
    ["a.", ["a", ""], 2],
    [".a", [""], 0],
    ["a[", ["a"], 2],
    ["a[1", ["a", 1], 3],
    ["a[01]", ["a"], 2],
    ["a[-1]", ["a"], 2],
    ["a['b", ["a", "b"], 4],
    ["a[0]b", ["a", 0], 4],
    ["a]", ["a"], 1],
  ])("keeps what it read of %s", (text, keys, offset) => {
    const { segments, problem } = parsePath(text);
    expect([segments.map(({ key }) => key), problem?.start]).toEqual([keys, offset]);
  });

  it("stays inside any text", () => {
    const text = fc.string({ unit: fc.constantFrom(..."a0.[]\"'\\") });
    const property = fc.property(text, (path) => {
      const { segments, problem } = parsePath(path);
      return [...segments, ...(problem ? [problem] : [])].every(({ start, end }) => start <= end && end <= path.length);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

class Account {
  #balance = 5;
  owner = { name: "Ada" };
  get balance(): number {
    return this.#balance;
  }
  set balance(value: number) {
    if (value < 0) throw new RangeError("overdrawn");
    this.#balance = value;
  }
  get id(): number {
    return 1;
  }
  close(): void {}
}

describe("getPath and hasPath", () => {
  const data = {
    list: [{ n: "7" }],
    map: new Map<unknown, string>([[1, "one"]]),
    set: new Set(["x"]),
    none: undefined,
  };

  it("reads objects, arrays, maps, sets, text and getters", () => {
    const paths = ["list[0].n", "list.0.n[0]", "list.length", "map[1]", "map.1", "set[0]", ["list", 0, "n"]];
    expect(paths.map((path) => getPath(data, path))).toEqual(["7", "7", 1, "one", "one", "x", "7"]);
    expect(getPath(new Account(), "balance")).toBe(5);
    expect(getPath(data, "")).toBe(data);
  });

  it("tells a missing key from an undefined one", () => {
    expect([hasPath(data, "none"), hasPath(data, "none.x"), hasPath(data, "list[1]")]).toEqual([true, false, false]);
    expect(getPath(data, "none", { fallback: 1 })).toBeUndefined();
    expect(getPath(data, "list[3].n", { fallback: 1 })).toBe(1);
  });

  it("names the path and the nearest key", () => {
    expect(failureOf(() => getPath(new Account(), "owner.nmae.x"))).toMatchObject({
      code: "unknown-name",
      path: ["owner", "nmae"],
      message: 'at owner: unknown key "nmae"; did you mean "name"?',
    });
    expect(failureOf(() => hasPath(data, "a..b")).message).toContain("expected a key at offset 2");
  });

  it("converts", () => {
    expect(getPath(data, "list[0].n", { as: t.int })).toBe(7);
    expect(failureOf(() => getPath(data, "list[0]", { as: t.object({ n: t.date }) })).path).toEqual(["list", 0, "n"]);
  });

  it.each(["__proto__", "constructor", "toString", "close", "owner.constructor.prototype"])("has no %s", (path) => {
    expect(hasPath(new Account(), path)).toBe(false);
  });
});

describe("setPath", () => {
  it("writes by name, key and index", () => {
    const value = { name: "", list: [1, 2], map: new Map([["a", 17]]), account: new Account() };
    for (const path of ["name", "list[0]", "list[2]", "map.b", "account.balance"]) setPath(value, path, 19);
    expect(value).toMatchObject({ name: 19, list: [19, 2, 19] });
    expect([value.map.get("b"), value.account.balance]).toEqual([19, 19]);
  });

  it("converts the value, and the key of a map, by the type of the whole", () => {
    const shape = t.union([
      t.object({ kind: t.literal("text"), size: t.string }),
      t.object({ kind: t.literal("box"), size: t.int }),
    ]);
    const type = t.object({ shapes: t.array(shape), byId: t.map(t.int, t.boolean) });
    const value = { shapes: [{ kind: "box", size: 1 }], byId: new Map() };
    setPath(setPath(value, "shapes[0].size", "3", { type }), "byId.4", "yes", { type });
    expect(value).toEqual({ shapes: [{ kind: "box", size: 3 }], byId: new Map([[4, true]]) });
    expect(failureOf(() => setPath(value, "shapes[0].siez", 1, { type })).suggestion).toBe("size");
  });

  it("creates containers on request, and none after a failure", () => {
    const type = t.object({ at: t.object({ x: t.int, y: t.int }).optional() });
    const value = {};
    expect(failureOf(() => setPath(value, "at.x", 1)).code).toBe("unknown-name");
    expect(failureOf(() => setPath(value, "at.x", "far", { type, create: true })).path).toEqual(["at", "x"]);
    expect(failureOf(() => setPath(value, "a.b[2]", 1, { create: true })).code).toBe("argument-type");
    expect(value).toEqual({});
    expect(setPath({}, "at.x", "1", { type, create: true })).toEqual({ at: { x: 1, y: 0 } });
    expect(setPath({ a: null }, "a.b[0].c", 1, { create: true })).toEqual({ a: { b: [{ c: 1 }] } });
  });

  it.each([
    [Object.freeze({ a: 1 }), "a"],
    [new Account(), "id"],
    [[1], "length"],
    [{ a: "text" }, "a[0]"],
    [new Set([1]), "[0]"],
    [new Uint8Array(1), "[0]"],
    [{}, ""],
  ])("refuses %o at %s", (value, path) => {
    expect(failureOf(() => setPath(value, path, 256)).code).toBe("argument-type");
  });

  it("passes on what a setter throws", () => {
    expect(() => setPath(new Account(), "balance", -1)).toThrow(RangeError);
  });

  it("never reaches a prototype", () => {
    const shared = { limits: { max: 1 } };
    expect(failureOf(() => setPath(Object.create(shared), "limits.max", 2)).message).toContain("inherited");
    expect(failureOf(() => setPath({}, "__proto__.marked", 1, { create: true })).code).toBe("argument-type");
    expect(failureOf(() => setPath({ of: Account }, "of.prototype.marked", 1, { create: true })).path).toEqual(["of"]);
    expect(Object.keys(setPath({}, "constructor.prototype.marked", 1, { create: true }))).toEqual(["constructor"]);
    expect([shared.limits.max, "marked" in new Account()]).toEqual([1, false]);
  });
});
