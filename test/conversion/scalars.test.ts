import { type ConvertOptions, convert, convertOr, type Type, t, tryConvert } from "callsight";
import { describe, expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

const NO = Symbol("refused");
const modes = ["strict", "safe", "loose"] as const;

function outcome(value: unknown, type: Type, options?: ConvertOptions) {
  return convertOr(value, type, NO, options);
}

describe("each mode", () => {
  it.each<[unknown, Type, unknown, unknown, unknown]>([
    // value, type, strict, safe, loose
    [7, t.int, 7, 7, 7],
    ["77", t.int, NO, 77, 77],
    ["77", t.int64, NO, 77n, 77n],
    ["77", t.uint64, NO, 77n, 77n],
    [77n, t.uint8, NO, 77, 77],
    [true, t.int, NO, 1, 1],
    [true, t.uint32, NO, 1, 1],
    [true, t.float32, NO, 1, 1],
    [2.75, t.int, NO, NO, 2],
    [-2.75, t.int8, NO, NO, -2],
    ["2.75", t.uint16, NO, NO, 2],
    ["6.0", t.int, NO, 6, 6],
    ["2e3", t.int, NO, 2000, 2000],
    ["0x2a", t.int, NO, 42, 42],
    ["0o52", t.int, NO, 42, 42],
    ["-0b101010", t.int8, NO, -42, -42],
    ["1_000", t.int, NO, 1000, 1000],
    ["2.75", t.number, NO, 2.75, 2.75],
    ["seven", t.number, NO, NO, NO],
    ["seven", t.int64, NO, NO, NO],
    ["Infinity", t.number, NO, NO, NO],
    ["9007199254740993", t.number, NO, NO, NO],
    [null, t.int, NO, NO, 0],
    ["", t.number, NO, NO, 0],
    [undefined, t.int, NO, NO, NO],
    ["true", t.boolean, NO, true, true],
    [" Off ", t.boolean, NO, false, false],
    [0, t.boolean, NO, false, false],
    [0.25, t.boolean, NO, true, true],
    [-3, t.boolean, NO, true, true],
    ["perhaps", t.boolean, NO, NO, NO],
    [null, t.boolean, NO, NO, false],
    [new Date(5), t.boolean, NO, NO, NO],
    [77, t.string, NO, "77", "77"],
    [2.75, t.string, NO, "2.75", "2.75"],
    [true, t.string, NO, "true", "true"],
    [null, t.string, NO, NO, ""],
    [{}, t.string, NO, NO, NO],
    [Uint8Array.of(104, 105), t.string, NO, "hi", "hi"],
    ["hi", t.bytes, NO, Uint8Array.of(104, 105), Uint8Array.of(104, 105)],
    ["2h15m", t.duration, NO, 8_100_000, 8_100_000],
    ["PT2H", t.duration, NO, 7_200_000, 7_200_000],
    ["00:01:30", t.duration, NO, 90_000, 90_000],
    ["5µs", t.duration, NO, 0.005, 0.005],
    [7200, t.duration, 7200, 7200, 7200],
    ["P1M", t.duration, NO, NO, NO],
    ["soon", t.duration, NO, NO, NO],
    [7200, t.date, NO, new Date("1970-01-01T02:00Z"), new Date("1970-01-01T02:00Z")],
    ["9:30PM", t.date, NO, NO, new Date("1970-01-01T21:30Z")],
    ["21:30:05", t.date, NO, NO, new Date("1970-01-01T21:30:05Z")],
    ["Mar  7 21:30:05.250", t.date, NO, NO, new Date("1970-03-07T21:30:05.250Z")],
    ["soon", t.date, NO, NO, NO],
    ["03/07/2021", t.date, NO, NO, NO],
  ])("converts %o (row %#)", (value, type, ...expected) => {
    expect(modes.map((mode) => outcome(value, type, { mode }))).toEqual(expected);
  });
});

describe.each(modes)("in %s mode", (mode) => {
  it.each<[unknown, Type]>([
    [128, t.int8],
    [2000, t.int8],
    [-129, t.int8],
    [65_536, t.uint16],
    [-1, t.uint32],
    ["-1", t.uint64],
    ["0x100", t.uint8],
    [2n ** 63n, t.int64],
    [2 ** 53, t.int],
    [1e39, t.float32],
    ["1e999", t.number],
  ])("%o overflows, and never wraps", (value, type) => {
    expect(failureOf(() => convert(value, type, { mode })).code).toBe("argument-type");
  });

  it.each<[unknown, Type]>([
    [-128, t.int8],
    [2n ** 64n - 1n, t.uint64],
    [0.5, t.float32],
    ["", t.string],
    [false, t.boolean],
    [new Date(0), t.date],
    [Uint8Array.of(1), t.bytes],
    [null, t.int.nullable()],
    [[1, 2], t.array(t.int)],
    [new Map([[1, "a"]]), t.map(t.int, t.string)],
    [{ a: { b: [1] } }, t.object({ a: t.record(t.tuple([t.int])) })],
  ])("%o already has its type, and is itself the result", (value, type) => {
    expect(convert(value, type, { mode })).toBe(value);
  });
});

it.each(["safe", "loose"] as const)("reads text for what it says in %s mode", (mode) => {
  expect(convert(["false", "0", "no"], t.array(t.boolean), { mode })).toEqual([false, false, false]);
  expect(convert(["010", "08"], t.array(t.int), { mode })).toEqual([10, 8]);
});

describe("dates", () => {
  const instant = new Date("2021-03-07T21:30:00Z");

  it.each([
    "03/07 04:30:00PM '21 -0500",
    "Sun Mar  7 21:30:00 2021",
    "Sun Mar  7 16:30:00 EST 2021",
    "Sun Mar 07 16:30:00 -0500 2021",
    "07 Mar 21 13:30 PST",
    "07 Mar 21 22:30 +0100",
    "Sunday, 07-Mar-21 21:30:00 GMT",
    "Sun, 07 Mar 2021 21:30:00 UTC",
    "Sun, 7 Mar 2021 22:30:00 +0100",
    "2021-03-07T21:30:00Z",
    "2021-03-07T23:30:00.000000001+02:00",
    "2021-03-07 21:30:00",
    "2021-03-07 23:30:00+02:00",
    "2021-03-07 23:30:00 +02:00",
    "2021-03-07 23:30:00 +0200",
    "2021-03-07T21:30:00",
    "2021-03-07 22:30:00.000000001 +0100 CET",
    "2021-03-07T23:30:00+0200",
    "2021-03-07 23:30:00+0200",
    "1615152600",
    1_615_152_600,
    1_615_152_600_000,
  ])("reads %s", (value) => {
    expect(convert(value, t.date)).toEqual(instant);
  });

  it.each(["2021-03-07", "07 Mar 2021"])("reads %s as midnight", (text) => {
    expect(convert(text, t.date)).toEqual(new Date("2021-03-07T00:00Z"));
  });

  it("applies timeZone only to text that names no zone", () => {
    const options = { timeZone: "America/Chicago" };
    expect(convert("2021-03-07 15:30:00", t.date, options)).toEqual(instant);
    expect(convert("2021-07-07 15:30:00", t.date, options)).toEqual(new Date("2021-07-07T20:30Z"));
    expect(convert("2021-03-07T21:30:00Z", t.date, options)).toEqual(instant);
    expect(convert("2021-03-08 03:00", t.date, { timeZone: "+05:30" })).toEqual(instant);
  });

  it("counts Unix time in epochUnit, both ways", () => {
    expect(convert(5, t.date, { epochUnit: "milliseconds" })).toEqual(new Date(5));
    expect(convert(3e10, t.date, { epochUnit: "seconds" })).toEqual(new Date(3e13));
    expect(convert(instant, t.int)).toBe(1_615_152_600_000);
    expect(convert(instant, t.int, { epochUnit: "seconds" })).toBe(1_615_152_600);
  });

  it("writes ISO text, unless formatDate is given", () => {
    expect(convert(instant, t.string)).toBe("2021-03-07T21:30:00.000Z");
    const formatDate = (date: Date) => date.toUTCString();
    expect(convert([instant], t.array(t.string), { formatDate })).toEqual(["Sun, 07 Mar 2021 21:30:00 GMT"]);
  });

  it("asks parseDate about text", () => {
    const parseDate = (text: string) => new Date(text.split("/").reverse().join("-"));
    expect(convert("07/03/2021", t.date, { parseDate })).toEqual(new Date("2021-03-07"));
    expect(outcome("99/99/2021", t.date, { parseDate })).toBe(NO);
    expect(convert(instant, t.date, { parseDate })).toBe(instant);
  });
});

describe("a refusal", () => {
  it("is thrown, returned or replaced", () => {
    const error = failureOf(() => convert("many", t.int));
    expect(error).toMatchObject({ code: "argument-type", path: [], expected: "an integer", received: "many" });
    expect(tryConvert("many", t.int)).toEqual({ ok: false, error });
    expect(convertOr("many", t.int, -1)).toBe(-1);
    expect(convertOr("0", t.int, -1)).toBe(0);
    expect(convertOr(undefined, t.int.optional(), -1)).toBeUndefined();
  });

  it.each([{ mode: "lax" }, { timeZone: "Mars/Olympus" }, { separator: "" }, { keys: true }, { parseDate: "iso" }])(
    "does not hide the bad option %o",
    (options) => {
      expect(failureOf(() => convertOr("1", t.int, 0, options as never)).code).toBe("invalid-definition");
    },
  );

  it("comes past 10,000 digits", () => {
    expect(convert("9".repeat(10_000), t.bigint)).toBe(10n ** 10_000n - 1n);
    expect(outcome("9".repeat(10_001), t.bigint)).toBe(NO);
  });
});
