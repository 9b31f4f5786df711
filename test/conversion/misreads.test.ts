import { spawnSync } from "node:child_process";
import { runInNewContext } from "node:vm";
import {
  assign,
  type ConvertOptions,
  convert,
  createRegistry,
  reflect,
  type Type,
  t,
  tryConvert,
  validators,
} from "callsight";
import { equal } from "callsight/inspect";
import { describe, expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

const messageOf = (value: unknown, type: Type, options?: ConvertOptions): string =>
  failureOf(() => convert(value, type, options)).message;
const paging = t.object({ page: t.int.default(1), tags: t.array(t.string).optional() });

describe("text as people type it", () => {
  it.each<[string, Type, unknown]>([
    ["\u22125", t.int, -5],
    ["１２．５", t.number, 12.5],
    ["１", t.boolean, true],
    ["90 min", t.duration, 5_400_000],
    ["1H", t.duration, 3_600_000],
    ["1H30M", t.duration, 5_400_000],
    ["PT5M", t.duration, 300_000],
    ["\u22122 Days 1 sec", t.duration, -172_801_000],
    ["2024-1-5", t.date, new Date("2024-01-05")],
    ["2024/01/05 9:30", t.date, new Date("2024-01-05T09:30Z")],
    ["２０２４.01.05", t.date, new Date("2024-01-05")],
    ["20240105123000", t.date, new Date("2024-01-05T12:30Z")],
    ["202401051230", t.date, new Date("2024-01-05T12:30Z")],
    ["946684800000", t.date, new Date("2000-01-01")],
  ])("reads %s", (text, type, expected) => {
    expect(convert(text, type)).toEqual(expected);
  });

  it.each<[string, Type, string]>([
    ["1,5", t.number, "write it as in 1234"],
    ["10²", t.int, "write it as in 1234"],
    ["1\u200b2", t.int, '"1\\u200b2"'],
    ["1\u00a0000", t.int, '"1\\u00a0000"'],
    ["1M", t.duration, "minutes or months"],
    ["5 fortnights", t.duration, "1h30m"],
    ["tomorrow", t.date, "2024-01-31"],
    ["2024/02/30", t.date, "no such day"],
    ["987612011200", t.date, "ambiguous"],
  ])("says why it refuses %s", (text, type, cause) => {
    expect(messageOf(text, type)).toContain(cause);
  });

  it("reads digits that spell a date as Unix time where the unit is given", () => {
    expect(+convert("202401051230", t.date, { epochUnit: "milliseconds" })).toBe(202401051230);
  });

  it("drops fractions of a millisecond", () => {
    const values = [1.001, 1.0019, 30_000_000_000.9, "1704457800.999999999", "1970-01-01T00:00:00.0019Z"];
    expect(values.map((value) => +convert(value, t.date))).toEqual([1001, 1001, 3e10, 1704457800999, 1]);
  });

  it.each([t.int, t.number, t.bigint, t.duration, t.enum([10, 16])])("takes only decimal text on request", (type) => {
    const texts = ["0x10", "0b1010", "0o12", "010", "1e1"];
    expect(texts.map((text) => tryConvert(text, type, { radix: "decimal" }).ok)).toEqual([
      ...[false, false, false],
      ...[true, true],
    ]);
  });
});

describe("queries, forms and headers", () => {
  it("are read by their entries", () => {
    const query = new URLSearchParams("page=7&tags=a&tags=b");
    const form = new FormData();
    for (const [key, item] of query) form.append(key, item);
    for (const source of [query, form]) {
      expect(convert(source, paging)).toEqual({ page: 7, tags: ["a", "b"] });
      expect(convert(source, t.record(t.unknown))).toEqual({ page: "7", tags: ["a", "b"] });
      expect(assign({ page: 1 }, source)).toEqual({ page: 7 });
      expect(tryConvert(source, paging, { mode: "strict" }).ok).toBe(false);
    }
    const headers = new Headers({ "X-Page": "7" });
    expect(convert(headers, t.map(t.string, t.int))).toEqual(new Map([["x-page", 7]]));
    expect(convert(headers, t.object({ "X-Page": t.int.default(1) }))).toEqual({ "X-Page": 7 });
  });

  it("fill a list from a single key, and never choose among repeated ones", () => {
    expect(convert(new URLSearchParams("TAGS=a"), paging, { keys: "ignore-case" }).tags).toEqual(["a"]);
    expect(convert(new URLSearchParams("tags=a,b"), paging, { separator: "," }).tags).toEqual(["a", "b"]);
    expect(messageOf(new URLSearchParams("page=1&page=2"), paging)).toContain("at page");
  });
});

describe("an object whose content cannot be read", () => {
  const hidden = [
    ...[Promise.resolve({ page: 7 }), new WeakMap(), new WeakRef({}), new Blob(["x"]), new Response("{}"), /x/],
    ...[new Set([1]), new Map([["page", 7]]).entries(), (function* () {})(), Object(7), Object("ab")],
    ...[new URL("file:///?page=7"), new DataView(new ArrayBuffer(1)), runInNewContext("Promise.resolve()")],
  ];
  it.each(hidden.map((value) => [value]))("is refused: %o", (value) => {
    for (const type of [paging, t.record(t.unknown), t.map(t.string, t.unknown)])
      expect(tryConvert(value, type).ok).toBe(false);
    expect(failureOf(() => assign({ page: 1 }, value)).code).toBe("argument-type");
  });

  it("is not one whose keys or getters give the fields", () => {
    class Tagged {
      readonly page = "7";
      readonly [Symbol.toStringTag] = "Tagged";
    }
    expect(convert(new Tagged(), paging)).toEqual({ page: 7 });
    expect(convert(new URL("file:///a"), t.object({ pathname: t.string }))).toEqual({ pathname: "/a" });
  });
});

describe("a value from another realm", () => {
  it.each<[string, Type]>([
    ["new Date(5)", t.date],
    ["new Map([['a', 1]])", t.map(t.string, t.int).validate(validators.minLength(1))],
    ["new Set([1])", t.set(t.int)],
    ["new Uint8Array([1])", t.bytes],
    ["({ page: 1 })", paging],
    ["({ a: [1] })", t.record(t.array(t.int))],
  ])("already has its type: %s", (source, type) => {
    const value = runInNewContext(source);
    expect(convert(value, type, { mode: "strict" })).toBe(value);
    expect(equal(value, runInNewContext(source))).toBe(true);
    expect(equal(value, runInNewContext(source.replace(/[15]/, "9")))).toBe(false);
  });

  it.each<[string, Type, unknown]>([
    ["new Map([['page', '7']])", paging, { page: 7 }],
    ["({ page: '7' })", paging, { page: 7 }],
    ["new Date(5)", t.int, 5],
    ["new Set(['1'])", t.array(t.int), [1]],
    ["new Uint8Array([97])", t.string, "a"],
    ["new Uint8Array([97]).buffer", t.bytes, new Uint8Array([97])],
  ])("converts: %s", (source, type, expected) => {
    expect(convert(runInNewContext(source), type)).toEqual(expected);
  });

  it("gives arguments by name and by reference", () => {
    const registry = createRegistry()
      .register(
        "double",
        reflect((n) => 2 * n, [t.int]),
      )
      .provide("sizes", runInNewContext("new Map([['small', 3]])"));
    expect(registry.callJson("double", runInNewContext("({ n: 2 })"))).toBe(4);
    expect(registry.callWith("double", "sizes:index=small")).toBe(6);
    expect(registry.callWith("double", "sizes:...")).toBe(6);
  });

  it("equals the same value of this realm, unless its class is another", () => {
    expect(equal(runInNewContext("({ at: [new Date(5)] })"), { at: [new Date(5)] })).toBe(true);
    expect(equal(runInNewContext("new (class Point {})()"), {})).toBe(false);
  });
});

it("leaves the process running after an asynchronous schema or validator rejects", () => {
  const script = `
    import { convert, t } from "callsight";
    const validate = async () => { throw new Error("late"); };
    for (const type of [{ "~standard": { version: 1, vendor: "own", validate } }, t.int.validate(validate)])
      try { convert(1, type); } catch (error) { console.log(error.code); }`;
  const { status, stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" });
  expect([status, stdout]).toEqual([0, "invalid-definition\ninvalid-definition\n"]);
});
