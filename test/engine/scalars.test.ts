import { type ConvertOptions, convert, type Type, t, tryConvert } from "callsight";
import { describe, expect, it } from "vitest";
import { failureOf } from "./failure.js";

const loose: ConvertOptions = { mode: "loose" };
const strict: ConvertOptions = { mode: "strict" };

describe("safe mode", () => {
  it.each<[unknown, Type, unknown]>([
    ["010", t.int, 10],
    ["-0", t.int, 0],
    [" 1e3 ", t.int, 1000],
    ["1200e-2", t.int, 12],
    ["0e999999999999", t.int, 0],
    ["-0b1_01", t.int8, -5],
    ["0xF_f", t.uint8, 255],
    [7n, t.int, 7],
    [".5", t.number, 0.5],
    ["9007199254740992", t.number, 2 ** 53],
    ["1e23", t.number, 1e23],
    [NaN, t.number, NaN],
    ["0.1", t.float32, Math.fround(0.1)],
    ["9007199254740993", t.int64, 9007199254740993n],
    ["1e30", t.bigint, 10n ** 30n],
    [new Date(1500), t.number, 1500],
    [" yEs ", t.boolean, true],
    [0n, t.boolean, false],
    [12n, t.string, "12"],
    [new Date(0), t.string, "1970-01-01T00:00:00.000Z"],
    [new Uint8Array([0xc3, 0xa9]), t.string, "é"],
    ["é", t.bytes, new Uint8Array([0xc3, 0xa9])],
    [[1, "2"], t.bytes, new Uint8Array([1, 2])],
    ["2", t.enum([1, 2]), 2],
    [2, t.literal("2"), "2"],
    ["1.1s", t.duration, 1100],
    ["2d 3h", t.duration, 183_600_000],
    ["-P1DT0,5S", t.duration, -86_400_500],
    ["100:00:01", t.duration, 360_001_000],
    ["250", t.duration, 250],
  ])("converts %s", (value, type, expected) => {
    expect(convert(value, type)).toEqual(expected);
  });

  it.each<[Type, unknown[]]>([
    [t.number, ["", " ", ".", "1,5", "Infinity", "NaN", "true", "1e999", "9007199254740993", "0x", "1_e3", null, [1]]],
    [t.number, [2n ** 53n + 1n, new Date(NaN), undefined, "-"]],
    [t.int, [3.7, "3.7", "1.0000000000000000001", "1e-400", 2 ** 53, NaN, Infinity]],
    [t.int8, [128, "-129"]],
    [t.float32, [1e39]],
    [t.bigint, ["1e10001", 0.5]],
    [t.boolean, ["2", "", NaN, null]],
    [t.string, [null, undefined, {}, () => 1, Symbol("s"), new Uint8Array([0xff]), new Date(NaN)]],
    [t.bytes, [[256], 1, null]],
    [t.enum(["a", "b"]), ["A", null]],
    [t.duration, ["", "-", "P", "PT", "1h30", "01:15", "00:60:00", "P1.2.3D", "1M", true, Infinity]],
  ])("refuses what does not fit, case %#", (type, values) => {
    expect(values.filter((value) => tryConvert(value, type).ok)).toEqual([]);
  });

  it("says why a duration cannot hold months", () => {
    for (const text of ["P1M", "P1Y2D", "3mo", "1y"]) {
      expect(failureOf(() => convert(text, t.duration)).message).toContain("months and years");
    }
  });
});

describe("dates", () => {
  it.each<[unknown, string, ConvertOptions?]>([
    ["2024-02-29", "2024-02-29T00:00:00.000Z"],
    ["2024-03", "2024-03-01T00:00:00.000Z"],
    ["20240229", "2024-02-29T00:00:00.000Z"],
    ["20240229T101530,25+01", "2024-02-29T09:15:30.250Z"],
    ["2024-366", "2024-12-31T00:00:00.000Z"],
    ["2020-W53-7", "2021-01-03T00:00:00.000Z"],
    ["2025-W01-1", "2024-12-30T00:00:00.000Z"],
    ["2024-01-31T24:00", "2024-02-01T00:00:00.000Z"],
    ["0042-05-6", "0042-05-06T00:00:00.000Z"],
    ["2024-01-02T03:04:59.999999999Z", "2024-01-02T03:04:59.999Z"],
    ["07/04 12:04:05AM '76 -0700", "1976-07-04T07:04:05.000Z"],
    ["Thu Mar  7 09:00:00 PST 2024", "2024-03-07T17:00:00.000Z"],
    ["Thursday, 07-Mar-24 09:00:00 EDT", "2024-03-07T13:00:00.000Z"],
    ["2024-03-07 09:00:00.5 +0530 IST", "2024-03-07T03:30:00.500Z"],
    ["Thu Mar 07 2024 09:00:00 GMT+0100 (Central European Standard Time)", "2024-03-07T08:00:00.000Z"],
    ["2024-07-01 12:00", "2024-07-01T10:00:00.000Z", { timeZone: "Europe/Berlin" }],
    ["2024-03-31 02:30", "2024-03-31T01:30:00.000Z", { timeZone: "Europe/Berlin" }],
    ["2024-10-27 02:30", "2024-10-27T00:30:00.000Z", { timeZone: "Europe/Berlin" }],
    ["2024-01-01 12:00", "2024-01-01T12:00:00.000Z", { timeZone: "Europe/London" }],
    ["2024-07-01 12:00Z", "2024-07-01T12:00:00.000Z", { timeZone: "Asia/Tokyo" }],
    ["2024-07-01", "2024-07-01T03:30:00.000Z", { timeZone: "-03:30" }],
    [1.001, "1970-01-01T00:00:01.001Z"],
    [1000, "1970-01-01T00:00:01.000Z", { epochUnit: "milliseconds" }],
    [3e10, "2920-08-30T05:20:00.000Z", { epochUnit: "seconds" }],
    ["3:04PM", "1970-01-01T15:04:00.000Z", loose],
    ["Mar  7 09:00:00.123", "1970-03-07T09:00:00.123Z", loose],
  ])("reads %s", (value, expected, options) => {
    expect(convert(value, t.date, options).toISOString()).toBe(expected);
  });

  it.each<[unknown, string]>([
    ["01/02/2024", "ambiguous"],
    ["2006", "ambiguous"],
    ["2023-02-29", "no such day"],
    ["2023-W53", "no such day"],
    ["2023-13-01", "no such day"],
    ["2023-01-01T24:01", "no such day or time"],
    ["0000-06-01", "years 1 to 9999"],
    ["07 Mar 24 09:00 CET", "zone"],
    ["15:04:05", "no year"],
    [new Date(NaN), "an invalid date"],
  ])("refuses %s", (value, reason) => {
    expect(failureOf(() => convert(value, t.date)).message).toContain(reason);
  });

  it("gives seconds where the epoch unit says so", () => {
    expect(convert(new Date(5000), t.int, { epochUnit: "seconds" })).toBe(5);
  });
});

describe("modes", () => {
  it.each<[Type, unknown, unknown]>([
    [t.int, 1, "1"],
    [t.number, 1.5, true],
    [t.float32, 0.5, 0.1],
    [t.int64, 1n, 1],
    [t.string, "1", 1],
    [t.boolean, true, 1],
    [t.date, new Date(0), 0],
    [t.duration, 5, "5s"],
    [t.array(t.int), [1], new Set([1])],
    [t.set(t.int), new Set([1]), [1]],
    [t.map(t.string, t.int), new Map([["a", 1]]), { a: 1 }],
    [t.object({ a: t.int }), { a: 1 }, '{"a":1}'],
  ])("strict takes only what has the type, case %#", (type, good, bad) => {
    expect(convert(good, type, strict)).toBe(good);
    expect(tryConvert(bad, type, strict).ok).toBe(false);
  });

  it.each<[unknown, Type, unknown]>([
    [-3.7, t.int, -3],
    ["9007199254740993.9", t.int64, 9007199254740993n],
    ["", t.number, 0],
    [null, t.string, ""],
    [null, t.boolean, false],
    [null, t.int.nullable(), null],
    ["", t.date, new Date(0)],
    ["5", t.array(t.int), [5]],
    [null, t.set(t.int), new Set()],
    [null, t.tuple([t.int, t.string]), [0, ""]],
    [null, t.object({ a: t.int, b: t.int.optional(), c: t.int.default(2) }), { a: 0, c: 2 }],
    ["3.7", t.union([t.int, t.number]), 3.7],
  ])("loose converts %s", (value, type, expected) => {
    expect(convert(value, type, loose)).toStrictEqual(expected);
  });

  it("refuses overflow in loose mode too", () => {
    expect(failureOf(() => convert(256.5, t.uint8, loose)).message).toBe(
      "expected an integer from 0 to 255, got 256.5 (out of range)",
    );
  });

  it.each([{ mode: "lax" }, { timeZone: "Mars/Base" }, { separator: "" }])("refuses the options %o", (options) => {
    expect(failureOf(() => convert(1, t.int, options as ConvertOptions)).code).toBe("invalid-definition");
  });
});

it("answers a megabyte of near misses with a short error", () => {
  const texts = ["1", "1_", "0", " ", "1h", "P1", "[", '["\\'].map(
    (piece) => `${piece.repeat(2 ** 20 / piece.length)}!`,
  );
  for (const type of [t.number, t.bigint, t.date, t.duration, t.array(t.int)]) {
    for (const text of texts) expect(failureOf(() => convert(text, type)).message.length).toBeLessThan(250);
  }
});
