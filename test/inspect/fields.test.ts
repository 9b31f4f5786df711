import type { Type } from "callsight";
import { t } from "callsight";
import { type Field, fieldsOf, fillDefaults, hasZero, isZero, nonDefaultFields, walk, zeroOf } from "callsight/inspect";
import { describe, expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

const address = t.object({ street: t.string.tag("db", "road").tag("sizes", "1,2,3"), number: t.int });
const person = t.object({ name: t.string.doc("In full.").alias("title"), address: address.tag("embedded", "") });
const node: Type = t.object({ id: t.int, next: t.lazy(() => node).optional() });
const names = (fields: Field[]): string[] => fields.map(({ name }) => name);

describe("fieldsOf", () => {
  it("lists a type's fields with no instance, in three views", () => {
    expect(names(fieldsOf(person))).toEqual(["name", "address"]);
    expect(names(fieldsOf(person, { view: "flattened" }))).toEqual(["name", "street", "number"]);
    expect(names(fieldsOf(person, { view: "all" }))).toEqual(["name", "address", "street", "number"]);
    expect(fieldsOf(person)).toMatchObject([{ doc: "In full.", aliases: ["title"] }, { embedded: true }]);
  });

  it("gives tags, values and paths from the root", () => {
    const value = { name: "Ada", address: { street: "High", number: 3 } };
    const street = fieldsOf(value, { type: person, view: "flattened" })[1];
    expect(street).toMatchObject({ path: ["address", "street"], value: "High", inherited: true, tags: { db: "road" } });
    expect([street?.tags.sizes?.split(","), street?.tags.toString]).toEqual([["1", "2", "3"], undefined]);
  });

  it("finds names that are declared twice", () => {
    const type = t.object({ address: address.tag("embedded", ""), number: t.string });
    const shadowed = fieldsOf(type, { view: "all" }).filter((field) => field.shadowed);
    expect(shadowed.map(({ path }) => path)).toEqual([["address", "number"]]);
  });

  it("follows the prototypes of a value", () => {
    const value = Object.assign(Object.create({ a: 1, b: 2, method() {} }), { a: 3 });
    expect(fieldsOf(value, { view: "all" })).toMatchObject([
      { name: "a", value: 3, inherited: false, shadowed: false },
      { name: "a", value: 1, inherited: true, shadowed: true },
      { name: "b", value: 2, inherited: true, shadowed: false },
    ]);
  });

  it("refuses what has no fields", () => {
    expect(failureOf(() => fieldsOf(t.int)).code).toBe("invalid-definition");
    expect(failureOf(() => fieldsOf([])).code).toBe("argument-type");
  });
});

describe("walk", () => {
  const visited = (subject: unknown, answers: Record<string, string> = {}): [boolean, string[]] => {
    const paths: string[] = [];
    return [walk(subject, ({ path, name }) => paths.push(path.join(".")) && answers[name]), paths];
  };

  it("goes depth first, skips and stops", () => {
    const value = { a: [{ b: 1 }], m: new Map([["k", 2]]) };
    expect(visited(value)).toEqual([true, ["a", "a.0", "a.0.b", "m", "m.k"]]);
    expect(visited(value, { a: "skip", m: "stop" })).toEqual([false, ["a", "m"]]);
  });

  it("ends on a recursive type and on a cycle", () => {
    const ring: Record<string, unknown> = { id: 1 };
    ring.next = ring;
    expect(visited(node)).toEqual([true, ["id", "next"]]);
    expect(visited(ring)).toEqual([true, ["id", "next"]]);
    expect(visited(person)[1]).toEqual(["name", "address", "address.street", "address.number"]);
  });
});

describe("zero values", () => {
  it("makes a zero, or an instance with nothing left out", () => {
    const event = t.object({ at: t.int64, where: address.nullable(), tags: t.array(t.string).optional() });
    expect(zeroOf(event)).toEqual({ at: 0n, where: null });
    expect(zeroOf(event, { filled: true })).toEqual({ at: 0n, where: { street: "", number: 0 }, tags: [] });
    expect(zeroOf(node, { filled: true })).toEqual({ id: 0 });
  });

  it("knows zeros", () => {
    const zeros = [
      null,
      undefined,
      0,
      -0,
      0n,
      "",
      false,
      [],
      new Map(),
      new Uint8Array(),
      new Date(0),
      { a: { b: 0 } },
    ];
    expect(zeros.filter((value) => !isZero(value))).toEqual([]);
    expect([1, NaN, " ", [0], { a: { b: 1 } }, new Date(1), () => {}, /x/].filter((value) => isZero(value))).toEqual(
      [],
    );
  });

  it("finds a zero field at any depth", () => {
    expect(hasZero({ name: "gopher", id: 1, at: { on: true } })).toBe(false);
    expect(hasZero({ name: "gopher", id: 1, at: { on: false } })).toBe(true);
    expect([hasZero({ id: 1 }), hasZero({ id: 1 }, node)]).toEqual([false, true]);
  });
});

describe("defaults", () => {
  const retry = t.object({ times: t.int.default(3), on: t.array(t.int).default([503]) });
  const config = t.object({
    host: t.string,
    port: t.int.default(80),
    key: t.string.tag("save", "-"),
    retries: t.array(retry),
    retry,
  });

  it("fills in place, at any depth, with copies", () => {
    const value = { port: 0, retries: [{ times: 1 }, {}] };
    const { retries } = fillDefaults(value, config);
    expect(value).toEqual({
      port: 0,
      retries: [
        { times: 1, on: [503] },
        { times: 3, on: [503] },
      ],
    });
    expect(retries[0]?.on).not.toBe(retries[1]?.on);
    expect(fillDefaults(value, config, { replaceZero: true }).port).toBe(80);
  });

  it("fills nothing where it cannot fill all", () => {
    const value = { retry: Object.freeze({}) };
    expect(failureOf(() => fillDefaults(value, config)).path).toEqual(["retry", "times"]);
    expect(value).toStrictEqual({ retry: {} });
  });

  it("keeps what differs from its default", () => {
    const value = { host: "", port: 0, key: "k", retries: [], retry: { times: 4, on: [503] } };
    expect(nonDefaultFields(value, config, { tag: "save" })).toEqual({ port: 0, retry: { times: 4 } });
  });
});
