import { converter, type Type, t } from "callsight";
import { adapter, fromPlain, toPlain } from "callsight/inspect";
import { describe, expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

const type = t.object({
  name: t.string.default("").tag("json", "label,omitempty"),
  id: t.int,
  secret: t.string.optional().tag("json", "-"),
  http: t.object({ addr: t.string.tag("json", "address") }).tag("embedded", ""),
});
const server = { name: "gopher", id: 7, secret: "s", http: { addr: ":80" } };

describe("toPlain", () => {
  it("leaves only primitives, arrays and plain objects", () => {
    class Box {
      at = new Date(0);
      sizes = new Set([1n]);
      bytes = Uint8Array.of(1);
      byName = new Map([["a", new URL("https://example.com")]]);
      byObject = new Map([[{ a: 1 }, 2]]);
      own = { toJSON: () => "mine" };
      run = () => {};
    }
    expect(toPlain(new Box())).toStrictEqual({
      at: "1970-01-01T00:00:00.000Z",
      sizes: [1n],
      bytes: [1],
      byName: { a: "https://example.com/" },
      byObject: [[{ a: 1 }, 2]],
      own: "mine",
    });
  });

  it("names, omits and flattens by tag", () => {
    expect(toPlain(server, { type, tag: "json" })).toEqual({ label: "gopher", id: 7, address: ":80" });
    expect(toPlain({ ...server, name: "" }, { type, tag: "json", taggedOnly: true })).toEqual({ address: ":80" });
  });

  it("refuses a cycle, a promise, and two fields under one key", () => {
    const ring: unknown[] = [];
    ring.push({ ring });
    expect(failureOf(() => toPlain(ring))).toMatchObject({
      path: [0, "ring"],
      message: expect.stringContaining("cycle"),
    });
    expect(failureOf(() => toPlain({ p: Promise.resolve() })).path).toEqual(["p"]);
    const twice = t.object({ a: t.int, b: t.int.tag("json", "a") });
    expect(failureOf(() => toPlain({}, { type: twice, tag: "json" })).code).toBe("invalid-definition");
  });

  it("drops __proto__", () => {
    expect(Object.keys(toPlain(JSON.parse('{"__proto__":{"a":1},"b":2}')) as object)).toEqual(["b"]);
  });
});

describe("fromPlain", () => {
  it("reads by tag and converts, but never sets a field that is left out", () => {
    const data = { label: "gopher", id: "7", address: ":80", secret: "s", SECRET: "s" };
    const expected = { name: "gopher", id: 7, http: { addr: ":80" } };
    expect(fromPlain(data, type, { tag: "json", keys: "ignore-case" })).toEqual(expected);
    expect(fromPlain([JSON.stringify(data)], t.array(type), { tag: "json" })).toEqual([expected]);
    expect(failureOf(() => fromPlain(data, type, { tag: "json", unknownKeys: "error" })).path).toEqual(["SECRET"]);
  });

  it("merges into an object, wholly or not at all", () => {
    const into = structuredClone(server);
    expect(failureOf(() => fromPlain({ label: "new", id: "x" }, type, { tag: "json", into })).path).toEqual(["id"]);
    expect(into).toEqual(server);
    expect(fromPlain({ label: "new" }, type, { tag: "json", into })).toBe(into);
    expect(into).toEqual({ ...server, name: "new" });
  });

  it("undoes toPlain through unions, maps and recursion", () => {
    const tree: Type = t.union([
      t.object({ leaf: t.map(t.array(t.int), t.date).tag("k", "l") }),
      t.object({ branches: t.set(t.lazy(() => tree)).tag("k", "b") }),
    ]);
    const value = { branches: new Set([{ leaf: new Map([[[1], new Date(5)]]) }, { branches: new Set() }]) };
    expect(fromPlain(toPlain(value, { type: tree, tag: "k" }), tree, { tag: "k" })).toEqual(value);
  });

  it("pairs adapters with converters", () => {
    const cents = t.int.named("Cents");
    const sale = t.object({ price: cents.optional(), count: t.int, on: t.date });
    const value = { price: 250, count: 2, on: new Date("2024-03-01") };
    const adapters = [adapter(cents, (n) => `$${n / 100}`), adapter(Date, (date) => date.toISOString().slice(0, 10))];
    const data = toPlain(value, { type: sale, adapters });
    expect(data).toEqual({ price: "$2.5", count: 2, on: "2024-03-01" });
    const converters = [converter(cents, (text) => Number(String(text).slice(1)) * 100)];
    expect(fromPlain(data, sale, { converters })).toEqual(value);
  });
});
