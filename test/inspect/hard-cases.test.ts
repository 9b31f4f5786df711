import { type Type, t, validator } from "callsight";
import * as inspect from "callsight/inspect";
import { clone, equal, fillDefaults, fromPlain, hasZero, isZero, setPath, toPlain, zeroOf } from "callsight/inspect";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { failureOf } from "../engine/failure.js";

const chain: Type = t.object({ id: t.int.default(1), next: t.lazy(() => chain).optional() });

describe("cycles and depth", () => {
  const ring = (): object => {
    const value: Record<string, unknown> = { id: 2 };
    value.next = value;
    return value;
  };
  const nested = (depth: number) => (): object =>
    Array.from({ length: depth }).reduce<object>((next) => ({ id: 2, next }), { id: 2 });
  const actions: Record<string, (make: () => object) => unknown> = {
    clone: (make) => clone(make()),
    compatibility: (make) => inspect.compatibility(make(), chain),
    diff: (make) => inspect.diff(make(), make(), { loose: true }),
    fillDefaults: (make) => fillDefaults(make(), chain),
    fromPlain: (make) => fromPlain(make(), chain),
    hasZero: (make) => hasZero(make(), chain),
    isZero: (make) => isZero(make()),
    nonDefaultFields: (make) => inspect.nonDefaultFields(make(), chain),
    sizeOf: (make) => inspect.sizeOf(make()),
    toPlain: (make) => toPlain(make(), { type: chain }),
    walk: (make) => inspect.walk(make(), () => {}, { type: chain }),
  };

  it.each(Object.entries(actions))("end in a value or a coded error in %s", (name, action) => {
    const outcome = (make: () => object): unknown => {
      try {
        action(make);
        return "value";
      } catch (error) {
        return Reflect.get(error as object, "code");
      }
    };
    const refusesCycles = ["fromPlain", "nonDefaultFields", "toPlain"].includes(name);
    const takesAnyDepth = ["compatibility", "hasZero", "isZero", "sizeOf"].includes(name);
    expect([ring, nested(490), nested(10_000)].map(outcome)).toEqual([
      refusesCycles ? "argument-type" : "value",
      "value",
      takesAnyDepth ? "value" : "argument-type",
    ]);
  });

  it("end for types that never do", () => {
    const endless = (): Type => t.object({ next: t.lazy(endless).optional() });
    const list = (): Type => t.array(t.lazy(list));
    const actions = [
      () => zeroOf(endless(), { filled: true }),
      () => inspect.equalTypes(endless(), endless()),
      () => inspect.compatibility(endless(), t.int),
      () => inspect.walk(endless(), () => {}),
      () => inspect.typeName(list(), { friendly: true }),
    ];
    for (const action of actions) expect(failureOf(action).message).toContain("500 levels");
  });

  it("end for types that all refer to each other", () => {
    const names = [..."abcdefghijkl"];
    const links = Object.fromEntries(names.map((name, index) => [name, t.lazy(() => types[index] as Type).optional()]));
    const types: Type[] = names.map(() => t.object(links));
    expect(failureOf(() => zeroOf(types[0] as Type, { filled: true })).message).toContain("parts");
  });
});

it("does not take an object with hidden content for an empty one", () => {
  const [a, b] = [new Blob(["a"]), new Blob(["b"])];
  expect([equal(a, b), isZero(a), clone({ a }).a === a]).toEqual([false, false, true]);
  expect(failureOf(() => toPlain({ a })).path).toEqual(["a"]);
  expect(setPath(new URL("https://example.com"), "pathname", "/a").href).toBe("https://example.com/a");
});

it("fills what has a zero, and leaves out the rest", () => {
  class Box {
    size: number | undefined = undefined;
  }
  const box = t.object({ size: t.int.optional() }, { class: Box });
  const type = t.object({
    box: box.nullable(),
    pair: t.tuple([t.int, t.string.optional()]),
    at: t.instance(URL).optional(),
  });
  const value = zeroOf(type, { filled: true });
  expect(value).toEqual({ box: { size: 0 }, pair: [0, ""] });
  expect(value.box).toBeInstanceOf(Box);
});

it("writes a part that a foreign schema describes only as a whole", () => {
  const type = t.object({ at: z.object({ x: z.number() }) });
  const value = { at: { x: 1 } };
  expect(failureOf(() => setPath(value, "at.x", "far", { type })).message).toContain("whole value");
  expect(failureOf(() => setPath(value, "at", { x: "far" }, { type })).path).toEqual(["at", "x"]);
  expect(setPath(value, "at", { x: 2 }, { type })).toEqual({ at: { x: 2 } });
});

it("takes a foreign schema as a type", () => {
  const [count, other] = [z.coerce.number(), z.number()];
  const found: number = inspect.getPath({ n: "2" }, "n", { as: count });
  expect(found).toBe(2);
  expect([inspect.equalTypes(count, count), inspect.equalTypes(count, other)]).toEqual([true, false]);
  expect([inspect.compatibility(count, count), inspect.compatibility(count, other)]).toEqual([
    "assignable",
    "convertible",
  ]);
  expect(inspect.typeName(count)).toBe("zod schema");
  expect(failureOf(() => inspect.fieldsOf(z.object({}))).code).toBe("invalid-definition");
});

it("finds the member of a union for a value that cannot be checked, or is incomplete", () => {
  const even = t.int.validate(validator("even"));
  const type = t.union([
    t.object({ kind: t.literal("a").doc("The first."), n: even.tag("json", "first") }),
    t.object({ kind: t.enum(["b", "c"]), n: even.tag("json", "second") }),
    t.object({ host: t.string, user: t.string, port: t.int.default(80) }),
  ]);
  expect(toPlain({ kind: "b", n: 2 }, { type, tag: "json" })).toEqual({ kind: "b", second: 2 });
  expect(fillDefaults({ host: "h" }, type)).toEqual({ host: "h", port: 80 });
  const validators = { even: () => (n: number) => n % 2 === 0 };
  expect(failureOf(() => setPath({ kind: "b", n: 2 }, "n", "3", { type, validators })).code).toBe("argument-type");
  expect(inspect.compatibility(t.literal(2), even, { validators })).toBe("assignable");
});

it("reads back what it wrote, or changes nothing", () => {
  const key = fc.constantFrom("a", "b", "length", "constructor", "__proto__", 0, 1, 3);
  const value = fc.object({ key: fc.constantFrom("a", "b"), withMap: true, withSet: true, maxDepth: 2 });
  const property = fc.property(
    value,
    fc.array(key, { minLength: 1, maxLength: 4 }),
    fc.boolean(),
    (given, path, create) => {
      const target = clone(given);
      try {
        setPath(target, path, "new", { create });
      } catch (error) {
        return (error as Error).name === "CallsightError" && equal(target, given);
      }
      return inspect.getPath(target, path) === "new";
    },
  );
  fc.assert(property, { seed: 4, numRuns: 1000 });
  expect(Object.keys(Object.prototype)).toEqual([]);
});
