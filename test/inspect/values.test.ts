import { t } from "callsight";
import { adapter, calculate, clone, diff, equal, isZero, sizeOf, sortBy, toPlain, walk } from "callsight/inspect";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

class Point {
  x = 1;
}

const anything = fc.anything({
  withMap: true,
  withSet: true,
  withDate: true,
  withBigInt: true,
  withTypedArray: true,
  withNullPrototype: true,
  withSparseArray: true,
  maxDepth: 3,
});

describe("clone", () => {
  it("keeps classes, cycles and shared parts", () => {
    const point = new Point();
    const value = { a: point, b: new Map([[point, [point]]]), self: {} };
    value.self = value;
    const copy = clone(value);
    expect(copy.a).toBeInstanceOf(Point);
    expect([copy.a === point, copy.self === copy, copy.b.get(copy.a)?.[0] === copy.a]).toEqual([false, true, true]);
    expect(equal(copy, value)).toBe(true);
  });

  it("copies built-ins", () => {
    for (const value of [
      Buffer.from("ab"),
      /a/g,
      new URL("https://example.com"),
      new ArrayBuffer(2),
      new RangeError("far", { cause: 1 }),
    ]) {
      expect(clone(value)).not.toBe(value);
      expect(clone(value)).toStrictEqual(value);
    }
  });

  it("leaves private fields to an adapter", () => {
    class Secret {
      #value: number;
      constructor(value: number) {
        this.#value = value;
      }
      read(): number {
        return this.#value;
      }
    }
    expect(clone([new Secret(4)], { adapters: [adapter(Secret, (each) => new Secret(each.read()))] })[0]?.read()).toBe(
      4,
    );
  });

  it("keeps an own __proto__ as data", () => {
    expect(Object.getPrototypeOf(clone(JSON.parse('{"__proto__":{"a":1}}')))).toBe(Object.prototype);
  });

  it("gives an equal value of the same size", () => {
    fc.assert(
      fc.property(anything, (value) => equal(clone(value), value) && sizeOf(clone(value)) === sizeOf(value)),
      { seed: 2, numRuns: 300 },
    );
  });
});

describe("diff and equal", () => {
  it("names every path", () => {
    const left = { tags: ["a", "b"], at: { x: 1 }, gone: undefined, ids: new Set([{ n: 1 }, { n: 2 }]) };
    const right = { tags: ["a", "c", "d"], at: { x: "1" }, ids: new Set([{ n: 2 }, { n: 1 }]) };
    expect(diff(left, right).map(({ message }) => message)).toEqual([
      'at tags[1]: "b" became "c"',
      'at tags[2]: "d" was added',
      'at at.x: 1 became "1"',
      "at gone: undefined was removed",
    ]);
  });

  it("does not keep what a failed match assumed", () => {
    const [one, two] = [{ n: 1 }, { n: 2 }];
    expect(equal([new Set([[one], [{ n: 2 }]]), one], [new Set([[two], [{ n: 1 }]]), two])).toBe(false);
  });

  it.each([
    [1, "1.0"],
    [10n, "0xa"],
    [true, "yes"],
    [true, 1],
    [null, undefined],
    [new Date(0), "1970-01-01"],
    [Uint8Array.of(97), "a"],
    [new Point(), { x: "1", y: null }],
    [new Map([[1, 2]]), { 1: "2" }],
  ])("finds %o loosely equal to %o", (a, b) => {
    expect([equal(a, b), equal(a, b, { loose: true }), equal(b, a, { loose: true })]).toEqual([false, true, true]);
  });

  it.each([
    ["1", "1.0"],
    [0, ""],
    [0, null],
    [true, 2],
    [true, "false"],
    [2 ** 53, "9007199254740993"],
    [[], {}],
    [[null], []],
  ])("tells %o from %o, even loosely", (a, b) => {
    expect([equal(a, b, { loose: true }), equal(b, a, { loose: true })]).toEqual([false, false]);
  });

  it("agree, in both directions", () => {
    fc.assert(
      fc.property(anything, anything, (a, b) => equal(a, b) === (diff(b, a).length === 0)),
      { seed: 3, numRuns: 300 },
    );
  });
});

it("refuses deep nesting before the stack runs out", () => {
  const nest = (): unknown => Array.from({ length: 20_000 }).reduce((inner) => ({ inner }), {});
  const [a, b] = [nest(), nest()];
  for (const action of [() => clone(a), () => equal(a, b), () => toPlain(a), () => walk(a, () => {})]) {
    expect(failureOf(action).message).toContain("500 levels");
  }
  expect([sizeOf(a), isZero(a)]).toEqual([200_000, true]);
});

describe("calculate", () => {
  it.each([
    [40.0, "+", "2", 42],
    ["7", "/", 2, 3.5],
    ["0.5", "*", true, 0.5],
    [7n, "%", "4", 3n],
    ["9007199254740993", "-", 1, 9007199254740992n],
    [2 ** 40, "|", "0x1", 2 ** 40 + 1],
    ["1e300", "/", 10, 1e299],
  ] as const)("%o %s %o", (a, operator, b, result) => {
    expect(calculate(a, operator, b)).toBe(result);
  });

  it.each([
    ["12x", "+", 1],
    [null, "+", 1],
    [1, "/", "0"],
    [1.5, "&", 1],
    [1e308, "*", 10],
  ] as const)("refuses %o %s %o", (a, operator, b) => {
    expect(failureOf(() => calculate(a, operator, b)).code).toBe("argument-type");
  });
});

describe("sortBy", () => {
  it("sorts by value, path or function, with missing keys last", () => {
    const items = [{ at: { n: 10 } }, {}, { at: { n: 9n } }];
    expect(sortBy(items, "at.n")).toEqual([items[2], items[0], items[1]]);
    expect(sortBy(items, "at.n", { descending: true })).toEqual([items[0], items[2], items[1]]);
    expect(sortBy(["b", 10, new Date(2), "a"])).toEqual([new Date(2), 10, "a", "b"]);
    expect(sortBy(["10", "9"], "", { as: t.int })).toEqual(["9", "10"]);
    expect(sortBy(new Map(Object.entries({ a: 2, b: 1 })), ([, value]) => value).map(([key]) => key)).toEqual([
      "b",
      "a",
    ]);
  });

  it("refuses a path that no item has, and a key with no order", () => {
    expect(failureOf(() => sortBy([{ name: 1 }], "nmae")).suggestion).toBe("name");
    expect(failureOf(() => sortBy([{ at: {} }], "at")).path).toEqual([0, "at"]);
  });
});

it("measures data, counting a shared object once", () => {
  const shared = [1, true];
  expect(sizeOf({ ab: "xyz", c: [shared, shared], d: new Uint8Array(10) })).toBe(4 + 6 + 2 + 9 + 2 + 10);
});
