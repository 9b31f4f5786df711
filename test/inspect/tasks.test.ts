import { reflect, t } from "callsight";
import {
  compatibility,
  equalTypes,
  fieldsOf,
  fromPlain,
  getPath,
  hasPath,
  hasZero,
  isZero,
  methodsOf,
  setPath,
  toPlain,
  tryCallMethod,
  typeName,
  walk,
  zeroOf,
} from "callsight/inspect";
import { describe, expect, it } from "vitest";

describe("one object, looked at in every way", () => {
  class Host {
    name = "relay";
    id = 4021;
    enabled = true;
    #users = ["root"];
    http = { addr: "" };
    countUsers(): number {
      return this.#users.length;
    }
  }
  const http = t.object({ addr: t.string }).tag("embedded", "");
  const type = t.object({ name: t.string.tag("json", "label,omitempty"), id: t.int, enabled: t.boolean, http });

  it("gives its map, names, values and class, without what is private", () => {
    const host = new Host();
    expect(toPlain(host)).toStrictEqual({ name: "relay", id: 4021, enabled: true, http: { addr: "" } });
    expect(fieldsOf(host).map(({ name }) => name)).toEqual(["name", "id", "enabled", "http"]);
    expect(fieldsOf(host).map(({ value }) => value)).toEqual(["relay", 4021, true, { addr: "" }]);
    expect([typeName(host), hasZero(host), isZero(host)]).toEqual(["Host", true, false]);
  });

  it("gives one field's value, kind and tags, and takes a new value", () => {
    const host = new Host();
    const [name] = fieldsOf(host, { type });
    expect(name).toMatchObject({ value: "relay", embedded: false, tags: { json: "label,omitempty" } });
    expect(typeName(name?.type)).toBe("string");
    expect(setPath(host, "name", "spare").name).toBe("spare");
    expect([hasPath(host, "name"), hasPath(host, "users"), getPath(host, "http.addr")]).toEqual([true, false, ""]);
    expect(fieldsOf(host.http).map((field) => field.name)).toEqual(["addr"]);
  });

  it("tells an empty tag from a missing one", () => {
    expect(fieldsOf(type).map(({ tags }) => tags.embedded)).toEqual([undefined, undefined, undefined, ""]);
  });

  it("is reset one field at a time", () => {
    const host = new Host();
    for (const field of fieldsOf(host, { type })) setPath(host, field.path, zeroOf(field.type));
    expect([isZero(host), host.countUsers()]).toEqual([true, 1]);
  });
});

it("tells a field that was sent as zero from one that was not sent", () => {
  const type = t.object({ count: t.int.optional().tag("json", "n"), limit: t.int.optional().tag("json", "m") });
  const value = fromPlain('{ "n": 0 }', type, { tag: "json" });
  expect([hasPath(value, "count"), hasPath(value, "limit")]).toEqual([true, false]);
});

it("turns the set fields of an object into flags", () => {
  const type = t.object({ only: t.string.tag("flag", "--only"), vars: t.string.tag("flag", "--vars,omitempty") });
  const flags = toPlain({ only: "web", vars: "" }, { type, tag: "flag" }) as object;
  expect(Object.entries(flags).flat()).toEqual(["--only", "web"]);
});

it("counts the leaves of nested maps and objects", () => {
  const leaves: unknown[] = [];
  const value = new Map<string, unknown>([
    ["a", new Map([["b", 1]])],
    ["c", { d: 2, type: t.int }],
  ]);
  walk(value, (field) => typeof field.value === "number" && leaves.push(field.value));
  expect(leaves).toEqual([1, 2]);
});

describe("asking about a callable", () => {
  class Label {}
  class Badge extends Label {}
  const badge = reflect((_id) => new Badge(), [t.int], { returns: t.instance(Badge), names: ["id"] });
  const parametersOf = ({ parameters }: typeof badge) => t.tuple(parameters.map(({ type }) => type));

  it("says whether its result is of a class", () => {
    const answers = [badge.returns, t.int].map((type) => compatibility(type, t.instance(Label)));
    expect(answers).toEqual(["assignable", "incompatible"]);
  });

  it("says whether values, or another callable's parameters, fit its own", () => {
    const answers = [[1], ["1"], [1, 2]].map((args) => compatibility(args, parametersOf(badge)));
    expect(answers).toEqual(["assignable", "convertible", "incompatible"]);
    expect(equalTypes(parametersOf(badge), parametersOf(reflect(() => new Badge(), [t.int])))).toBe(true);
    expect(equalTypes(parametersOf(badge), parametersOf(reflect(() => new Badge(), [t.string])))).toBe(false);
  });

  it("finds a surplus argument to be a bad call, and passes the object as this", () => {
    function greet(this: { name: string }, other: string): string {
      return `${this.name} greets ${other}`;
    }
    const person = { name: "Ada", greet: reflect(greet, [t.string], { this: t.object({ name: t.string }) }) };
    expect(methodsOf(person)).toMatchObject([{ name: "greet", owner: undefined, signature: { isMethod: true } }]);
    expect(tryCallMethod(person, "greet", "Jo")).toEqual({ ok: true, value: "Ada greets Jo" });
    expect(tryCallMethod(person, "greet", "Jo", "March")).toMatchObject({
      badCall: true,
      error: { code: "argument-count" },
    });
  });
});
