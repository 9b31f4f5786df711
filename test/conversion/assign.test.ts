import { assign, converter, convertTo, selfConverting, type Type, t, validators } from "callsight";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { failureOf } from "../engine/failure.js";

const settings = () => ({ port: 80, debug: false, since: new Date(0), ids: [1], db: { host: "a", pool: 2 } });

describe("without a type", () => {
  it("converts to what each field holds, and keeps the rest", () => {
    const target = settings();
    const source = { port: "8080", since: "2024-01-02", ids: ["4", "5"], db: { pool: "9" }, other: 1 };
    expect(assign(target, source)).toBe(target);
    expect(target).toEqual({
      port: 8080,
      debug: false,
      since: new Date("2024-01-02"),
      ids: [4, 5],
      db: { host: "a", pool: 9 },
    });
  });

  it("takes JSON text, a map and the options", () => {
    expect(assign(settings(), '{"db": {"host": 7}}').db).toEqual({ host: "7", pool: 2 });
    expect(assign(settings(), new Map([["DEBUG", "on"]]), undefined, { keys: "ignore-case" }).debug).toBe(true);
    expect(assign({ a: 1 }, { b: "2" }, undefined, { unknownKeys: "keep" })).toEqual({ a: 1, b: "2" });
    expect(failureOf(() => assign({ a: 1 }, { b: 2 }, undefined, { unknownKeys: "error" })).path).toEqual(["b"]);
    expect(failureOf(() => assign({ a: 1 }, { a: "2" }, undefined, { mode: "strict" })).path).toEqual(["a"]);
  });

  it("takes anything where the target says nothing", () => {
    const source = { a: "1", b: ["2"], c: { d: 3 } };
    expect(assign({ a: null, b: [], c: {} }, source)).toEqual(source);
  });

  it("replaces the elements of an array or set, and adds to a map", () => {
    const list = [1, 2, 3];
    expect(assign(list, ["7"])).toEqual([7]);
    expect(assign(list, list)).toEqual([7]);
    expect(assign(new Set(["a"]), [1])).toEqual(new Set(["1"]));
    expect(Object.fromEntries(assign(new Map([[1, true]]), { 2: "no" }))).toEqual({ 1: true, 2: false });
  });

  it("leaves a shared plain object alone", () => {
    const defaults = settings();
    expect(assign({ ...defaults }, { db: { pool: 5 } }).db.pool).toBe(5);
    expect(defaults).toEqual(settings());
  });

  it("writes into an instance through its setters, and keeps its methods", () => {
    class Gauge {
      #level = 0;
      get level() {
        return this.#level;
      }
      set level(value) {
        if (value < 0) throw new RangeError("negative");
        this.#level = value;
      }
      read() {
        return this.#level;
      }
    }
    const gauge = new Gauge();
    const panel = assign({ name: "a", gauge }, { gauge: { level: "4", read: 1 } });
    expect(panel.gauge).toBe(gauge);
    expect(gauge.read()).toBe(4);
    expect(() => assign(panel, { name: "b", gauge: { level: -1 } })).toThrow(RangeError);
    expect([panel.name, gauge.level]).toEqual(["a", 4]);
    const other = new Gauge();
    expect(assign(panel, { gauge: other }).gauge).toBe(other);
    expect(assign(other, gauge).level).toBe(4);
  });
});

describe("with a type", () => {
  const type = t.object({ id: t.uint8.alias("key"), tags: t.array(t.string).default([]), note: t.string.optional() });

  it("fills an empty target as convert would", () => {
    expect(assign({}, { key: "3" }, type)).toStrictEqual({ id: 3, tags: [] });
    expect(failureOf(() => assign({}, {}, type)).path).toEqual(["id"]);
    expect(failureOf(() => assign({}, { id: 1, key: 2 }, type)).path).toEqual(["key"]);
  });

  it("puts no default over a present value", () => {
    expect(assign({ id: 1, tags: ["a"] }, { note: 5 }, type)).toEqual({ id: 1, tags: ["a"], note: "5" });
  });

  it("validates the merged whole", () => {
    const ordered = t.object({ from: t.int, to: t.int }).validate(({ from, to }) => from <= to || "an ordered range");
    const target = { range: { from: 1, to: 5 } };
    expect(failureOf(() => assign(target, { range: { from: 9 } }, t.object({ range: ordered }))).path).toEqual([
      "range",
    ]);
    expect(failureOf(() => assign(target.range, { to: 0 }, ordered)).message).toContain("an ordered range");
    expect(target).toEqual({ range: { from: 1, to: 5 } });
    expect(assign(target.range, { from: "5" }, ordered)).toEqual({ from: 5, to: 5 });
    expect(failureOf(() => assign([1], [], t.array(t.int).validate(validators.notEmpty))).code).toBe("argument-type");
  });

  it("hands the whole source to a converter, a schema, a union or the source itself", () => {
    const point = t.object({ x: t.int, y: t.int });
    const converters = [converter(point, (value) => (value instanceof Map ? { x: value.size, y: 0 } : undefined))];
    expect(assign({ x: 5, y: 5 }, new Map([["a", 1]]), point, { converters })).toEqual({ x: 1, y: 0 });
    expect(assign({ x: 5, y: 5 }, { x: "6" }, point, { converters })).toEqual({ x: 6, y: 5 });
    const source = { [convertTo]: () => ({ x: 1, y: 2 }) };
    expect(assign({ x: 5, y: 5 }, source, point, { converters: [selfConverting] })).toEqual({ x: 1, y: 2 });
    expect(assign({ x: 5, y: 5 }, { x: "6" }, z.object({ x: z.coerce.number() }))).toEqual({ x: 6, y: 5 });
    const shape = t.object({ shape: t.union([point, t.object({ radius: t.int })]) });
    expect(assign({ shape: { x: 1, y: 1 } }, { shape: { radius: "2" } }, shape)).toEqual({ shape: { radius: 2 } });
  });
});

describe("a failed assignment", () => {
  it("names the path and changes nothing", () => {
    const target = settings();
    const error = failureOf(() => assign(target, { port: 1, ids: [9], db: { host: "b", pool: "many" } }));
    expect(error.message).toBe('at db.pool: expected a number, got "many"');
    expect(target).toEqual(settings());
    expect(failureOf(() => assign(target.ids, [2, "x"])).path).toEqual([1]);
    expect(target.ids).toEqual([1]);
  });

  it("takes back what it wrote before a read-only key", () => {
    const target = Object.defineProperty({ a: 1, b: 2 }, "b", { writable: false });
    expect(failureOf(() => assign(target, { a: 5, c: 1, b: 6 }, undefined, { unknownKeys: "keep" })).path).toEqual([
      "b",
    ]);
    expect(target).toStrictEqual({ a: 1, b: 2 });
    expect(failureOf(() => assign(Object.freeze([1]), [2])).message).toContain("read-only");
  });

  it.each([null, 5, "text", new Date(0), () => 1])("has the bad target %o", (target) => {
    expect(failureOf(() => assign(target as object, {})).code).toBe("invalid-definition");
  });

  it.each<[object, unknown, Type | undefined]>([
    [{ a: 1 }, null, undefined],
    [{ a: 1 }, [1], undefined],
    [{ a: 1 }, 5, t.int],
    [[1], { a: 1 }, t.record(t.int)],
  ])("cannot put into %o the source %o", (target, source, type) => {
    expect(failureOf(() => assign(target, source, type)).code).toBe("argument-type");
  });

  it("stops at a cycle", () => {
    const loop: Record<string, unknown> = {};
    loop.next = loop;
    expect(failureOf(() => assign(loop, loop)).message).toContain("cycle");
  });
});

it("lets no key reach a prototype", () => {
  const text = '{"__proto__": {"admin": true}, "constructor": {"prototype": {"admin": true}}, "shared": {"n": 2}}';
  const base = {
    shared: new (class Counter {
      n = 1;
    })(),
  };
  for (const type of [undefined, t.record(t.record(t.unknown)), t.object({})]) {
    for (const source of [text, JSON.parse(text)]) {
      const target = assign(Object.create(base), source, type, { unknownKeys: "keep" });
      expect(Object.getPrototypeOf(target)).toBe(base);
      expect(target.admin).toBeUndefined();
    }
  }
  expect(assign({}, JSON.parse(text), t.unknown)).not.toHaveProperty("admin");
  expect(base.shared.n).toBe(1);
});
