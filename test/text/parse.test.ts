import { t, validators } from "callsight";
import { parse, parseTag, stringify, textFormat } from "callsight/text";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { failureOf } from "../engine/failure.js";

describe("parse and stringify", () => {
  it.each([
    [t.string, ' a;"b"', ' a;"b"'],
    [t.duration, 5_400_250, "1h30m250ms"],
    [t.float32, Math.fround(0.1), "0.1"],
    [t.bytes, Uint8Array.of(255, 0), "/wA="],
    [t.array(t.int), [], ""],
    [t.array(t.string), ["a;b", "", "c"], '"a;b";"";c'],
    [t.array(t.array(t.int)), [[1, 2], []], "[1;2];[]"],
    [t.record(t.int), { b: 2, a: 1 }, "a:1;b:2"],
    [t.string.nullable(), "null", '"null"'],
    [t.array(t.int.nullable()).nullable(), [null], "null;"],
    [t.array(t.union([t.string, t.int, t.bigint])), ["5", 5, 5n], '"5";5;(bigint)5'],
    [t.unknown, { a: [1, "1", new Set([true])] }, '{a:[1;"1";(set)[true]]}'],
    [z.object({ n: z.number() }), { n: 1 }, "{n:1}"],
  ])("%#: writes and reads back", (type, value, text) => {
    expect(stringify(value, type)).toBe(text);
    expect(parse(text, type)).toEqual(value);
  });

  it("takes other separators, and blanks around the parts", () => {
    const options = { separator: ",", keySeparator: "=" };
    expect(stringify({ y: "a:b", x: "c;d" }, t.record(t.string), options)).toBe("x=c;d,y=a:b");
    expect(parse(" x = 0x10 , y = 2 ,", t.record(t.int), options)).toEqual({ x: 16, y: 2 });
  });

  it("applies the engine's defaults, aliases, classes and validators", () => {
    class Job {}
    const name = t.string.validate(validators.minLength(2)).alias("n");
    const job = t.object({ name, tries: t.int.default(3) }, { class: Job });
    expect(parse("n:ab", job)).toStrictEqual(Object.assign(new Job(), { name: "ab", tries: 3 }));
    expect(failureOf(() => parse("name:a", job)).path).toEqual(["name"]);
    expect(failureOf(() => stringify({ name: "a", tries: 1 }, job)).path).toEqual(["name"]);
  });

  it.each([
    ["a:[1;x]", t.record(t.array(t.int)), 'at a[1]: expected an integer, got "x"'],
    ["a:[1", t.record(t.array(t.int)), 'at character 5: expected "]", got the end'],
    ["1:a;0x1:b", t.map(t.int, t.string), "another key means the same"],
    ["a:1;c:2", t.object({ a: t.int }), 'unknown key "c"'],
    ["", t.object({ a: t.int }), "the key is missing"],
    ["1;2;3", t.tuple([t.int, t.int]), 'got "[…]" (it takes 2 elements)'],
    ["(date)1", t.union([t.int, t.string]), "no member is labelled date"],
    ["x", t.instance(WeakMap), "no text form"],
    [7, t.int, "got 7"],
  ])("refuses %j", (text, type, message) => {
    expect(failureOf(() => parse(text, type)).message).toContain(message);
  });

  it("writes no value that it could not read back", () => {
    const circle: unknown[] = [];
    circle.push(circle);
    expect(failureOf(() => stringify(["1"], t.array(t.int))).path).toEqual([0]);
    expect(failureOf(() => stringify({ a: 1, b: 2 }, t.object({ a: t.int }))).path).toEqual(["b"]);
    expect(failureOf(() => stringify(circle, t.unknown)).message).toContain("circular");
    expect(failureOf(() => stringify([() => 1], t.unknown)).message).toContain("no text form");
  });

  it.each([{ separator: "" }, { separator: "a" }, { separator: ":" }, { keySeparator: "[" }, { formats: [{}] }])(
    "refuses the options %j",
    (options) => expect(failureOf(() => parse("1", t.int, options)).code).toBe("invalid-definition"),
  );

  it("lets no key reach a prototype", () => {
    expect(Object.entries(parse("__proto__:{x:1};toString:2", t.record(t.unknown)))).toEqual([["toString", 2]]);
    expect(Object.entries(parseTag("__proto__=1,constructor"))).toEqual([["constructor", true]]);
  });

  it("goes 250 levels deep and no further", () => {
    const nest = t.lazy(() => t.array(nest));
    const deepest = "[".repeat(250) + "]".repeat(250);
    expect(stringify(parse(deepest, nest), nest)).toBe(deepest);
    expect(failureOf(() => stringify([parse(deepest, nest)], nest)).message).toContain("250 levels");
    for (const opener of ["[", "{a:", "(set)"]) {
      expect(failureOf(() => parse(opener.repeat(100_000), t.unknown)).message).toContain("250 levels");
    }
  });

  it("reads each part once for each member of a recursive union", () => {
    let checks = 0;
    const counted = t.int.validate(() => ++checks > 0);
    const branch = (tag) => t.object({ size: counted, next: node, tag: t.literal(tag) });
    const node = t.lazy(() => t.union([t.literal(null), branch("a"), branch("b")]));
    const text = `${"{size:1;next:".repeat(20)}null${";tag:b}".repeat(20)}`;
    const value = parse(text, node);
    expect(checks).toBe(40);
    expect(stringify(value, node)).toBe(text);
    // Writing tries both members at each level, and reads what it wrote: a few more checks a level, not twice as many.
    expect(checks).toBeLessThanOrEqual(40 + 20 * 6);
  });
});

describe("custom pairs", () => {
  class Flag {
    name: string;
    constructor(name) {
      this.name = name;
    }
  }
  const flags = textFormat(Flag, {
    parse(text) {
      if (!text.startsWith("--")) throw new Error("no dashes");
      return new Flag(text.slice(2));
    },
    stringify: (flag) => `--${flag.name}`,
  });

  it("serve a class wherever it occurs, and say why they refuse", () => {
    const [type, options] = [t.array(t.instance(Flag)), { formats: [flags] }];
    expect(stringify([new Flag("a;b")], type, options)).toBe('"--a;b"');
    expect(parse('"--a;b"', type, options)).toStrictEqual([new Flag("a;b")]);
    expect(failureOf(() => parse("--a;b", type, options))).toMatchObject({
      path: [1],
      message: expect.stringContaining("no dashes"),
    });
  });

  it("replace the form of a built-in type, also where it may be absent", () => {
    const formats = [textFormat(t.number, { parse: Number, stringify: (value) => value.toExponential(6) })];
    expect(stringify([1500, null], t.array(t.number.nullable()), { formats })).toBe("1.500000e+3;null");
  });

  it("match a type by its name", () => {
    const hex = { parse: (text) => Number.parseInt(text, 16), stringify: (value) => value.toString(16) };
    expect(parse("ff", t.int.named("Hex"), { formats: [textFormat(t.int.named("Hex"), hex)] })).toBe(255);
  });

  it("come with a class that has a static parse and a toString", () => {
    class Word extends Flag {
      static parse = (text) => new Word(text.toLowerCase());
      override toString() {
        return this.name.toUpperCase();
      }
    }
    expect(stringify(new Word("a"), t.instance(Word))).toBe("A");
    expect(parse("A", t.instance(Word))).toStrictEqual(new Word("a"));
  });
});

describe("tag text", () => {
  const info = t.object({ name: t.string.default("none"), train: t.boolean.optional(), count: t.int.default(1) });
  const options = { positional: ["name"] };

  it("reads flags and values without a type", () => {
    expect(parseTag('a, !b,,c=9,d="x,y",e=f=g,h=')).toEqual({ a: true, b: false, c: "9", d: "x,y", e: "f=g", h: "" });
  });

  it.each([
    ["bar,!train,count=9", { name: "bar", train: false, count: 9 }],
    ["bar,train", { name: "bar", train: true, count: 1 }],
    [",train=true", { name: "none", train: true, count: 1 }],
    ["train=false", { name: "none", train: false, count: 1 }],
    ["", { name: "none", count: 1 }],
  ])("reads %j by a type", (text, value) => expect(parseTag(text, info, options)).toStrictEqual(value));

  it("reads a list in a value", () => {
    const type = t.object({ ports: t.array(t.uint16) });
    expect(parseTag("ports=80;443", type)).toEqual({ ports: [80, 443] });
    expect(parseTag('ports="80,443"', type, { separator: "," })).toEqual({ ports: [80, 443] });
    expect(failureOf(() => parseTag("ports=[80", type)).path).toEqual(["ports"]);
  });

  it.each([
    ["a,count=x", ["count"]],
    ["a,count", ["count"]],
    ["a,trian", ["trian"]],
    ["a,train,!train", ["train"]],
    ["a,!train=1", ["train"]],
    ["a,=1", []],
  ])("refuses %j", (text, path) => {
    expect(failureOf(() => parseTag(text, info, options))).toMatchObject({ code: "argument-type", path });
  });

  it("needs an object type that has the positional fields", () => {
    expect(failureOf(() => parseTag("a", t.int)).code).toBe("invalid-definition");
    expect(failureOf(() => parseTag("a", info, { positional: ["b"] })).code).toBe("invalid-definition");
  });
});
