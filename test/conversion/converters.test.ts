import {
  convert,
  converter,
  convertTo,
  createRegistry,
  reflect,
  selfConverting,
  type Type,
  t,
  tryConvert,
} from "callsight";
import { describe, expect, it, vi } from "vitest";
import { failureOf } from "../engine/failure.js";

const place = t.object({ city: t.string, country: t.string }).named("Place");
const fromText = converter(place, (value) => {
  if (typeof value !== "string") return undefined;
  const [city, country, surplus] = value.split("/");
  if (!city || !country || surplus) throw new Error("write city/country");
  return { city, country };
});
const oslo = { city: "Oslo", country: "NO" };

describe("a custom converter", () => {
  const options = { converters: [fromText] };

  it("gives a result, wherever its type stands", () => {
    expect(convert("Oslo/NO", place, options)).toEqual(oslo);
    expect(convert({ a: ["Oslo/NO"] }, t.record(t.array(place.optional())), options)).toEqual({ a: [oslo] });
    expect(convert("Oslo/NO", t.union([t.int, place]), options)).toEqual(oslo);
  });

  it("passes a value on to the built-in rules", () => {
    expect(convert({ city: 1, country: "NO" }, place, options)).toEqual({ city: "1", country: "NO" });
  });

  it("refuses with the words that it throws", () => {
    const error = failureOf(() => convert(["Oslo/NO", "a/b/c"], t.array(place), options));
    expect(error).toMatchObject({ code: "argument-type", path: [1], received: "a/b/c" });
    expect(error.message).toBe('at [1]: expected { city: string; country: string }, got "a/b/c" (write city/country)');
  });

  it("is asked in order, until one answers or throws", () => {
    const asked: string[] = [];
    const link = (name: string, answer: () => number | undefined) =>
      converter(t.int, () => {
        asked.push(name);
        return answer();
      });
    const [pass, zero, nine] = [link("pass", () => undefined), link("zero", () => 0), link("nine", () => 9)];
    expect(convert("5", t.int, { converters: [pass, zero, nine] })).toBe(0);
    expect(convert("5", t.int, { converters: [nine, zero] })).toBe(9);
    expect(tryConvert("5", t.int, { converters: [link("throw", () => JSON.parse("")), nine] }).ok).toBe(false);
    expect(asked).toEqual(["pass", "zero", "nine", "throw"]);
  });

  it("is not asked about another type, a value that has the type, or in strict mode", () => {
    const fn = vi.fn(() => 1);
    const converters = [converter(t.int, fn)];
    expect(convert("5", t.uint8, { converters })).toBe(5);
    expect(convert(5, t.int, { converters })).toBe(5);
    expect(tryConvert("5", t.int, { converters, mode: "strict" }).ok).toBe(false);
    expect(fn).not.toHaveBeenCalled();
  });

  it("cannot give what the type refuses", () => {
    expect(tryConvert("x", t.uint8, { converters: [converter(t.uint8, () => 300)] }).ok).toBe(false);
  });

  it("serves every type of its name", () => {
    expect(convert("Oslo/NO", t.record(t.string).named("Place"), options)).toEqual(oslo);
  });

  it("follows a list that changes between calls", () => {
    const first = converter(t.int, () => undefined);
    const converters = [first];
    expect(convert("5", t.string, { converters })).toBe("5");
    converters.push(converter(t.int, () => 9));
    expect(convert("5", t.int, { converters: [first] })).toBe(5);
    expect(convert("5", t.int, { converters })).toBe(9);
  });

  it("decodes the arguments of a call, and lets no surplus one through", () => {
    const roman = converter(t.int, (value) => ({ I: 1, V: 5 })[String(value)]);
    const sum = reflect((a, b, c) => a + b + c, [t.int, t.int, t.int.default(0)]);
    const registry = createRegistry({ converters: [roman] }).register("sum", sum);
    expect(registry.call("sum", "V", "2")).toBe(7);
    expect(failureOf(() => registry.call("sum", 1)).code).toBe("argument-count");
    expect(failureOf(() => registry.call("sum", 1, 2, 3, 4)).code).toBe("argument-count");
  });

  it("has to be one", () => {
    expect(failureOf(() => convert(1, t.int, { converters: [Number as never] })).code).toBe("invalid-definition");
    expect(failureOf(() => converter("int" as never, Number)).code).toBe("invalid-definition");
  });
});

it("makes a complex number a type", () => {
  class Complex {
    real: number;
    imaginary: number;
    constructor(real: number, imaginary: number) {
      this.real = real;
      this.imaginary = imaginary;
    }
    [convertTo](type: Type) {
      if (type.kind !== "number") return undefined;
      if (this.imaginary) throw new Error("it has an imaginary part");
      return this.real;
    }
  }
  const toComplex = converter(Complex, (value) => {
    const [, real = value, imaginary = 0] = /^(.+)([+-].+)i$/.exec(String(value)) ?? [];
    return new Complex(convert(real, t.number), convert(imaginary, t.number));
  });
  const options = { converters: [toComplex, selfConverting] };
  expect(convert(["1.5-2i", 3], t.array(t.instance(Complex)), options)).toStrictEqual([
    new Complex(1.5, -2),
    new Complex(3, 0),
  ]);
  expect(failureOf(() => convert(["x"], t.array(t.instance(Complex)), options)).path).toEqual([0]);
  expect(convert(new Complex(3, 0), t.number, options)).toBe(3);
  expect(failureOf(() => convert(new Complex(3, 1), t.number, options)).message).toContain("imaginary part");
});

it("lets a value convert itself, on request", () => {
  const raw = (text: string) => ({ [convertTo]: () => JSON.parse(text) });
  const options = { converters: [selfConverting] };
  expect(convert(raw('["1"]'), t.array(t.int).optional(), options)).toEqual([1]);
  expect(convert({ at: raw(JSON.stringify(oslo)) }, t.object({ at: place }), options)).toEqual({ at: oslo });
  expect(convert(raw('{"a": "1"}'), t.record(t.int), options)).toEqual({ a: 1 });
  expect(convert(raw('{"a": "1"}'), t.object({ a: t.int.optional() }), options)).toEqual({ a: 1 });
  expect(tryConvert(raw("["), t.int, options).ok).toBe(false);
  expect(tryConvert(raw("1"), t.int).ok).toBe(false);
});
