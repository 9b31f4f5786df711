import { type Type, t, validators } from "callsight";
import { compatibility, diffTypes, equalTypes, typeName } from "callsight/inspect";
import { describe, expect, it } from "vitest";

class Animal {}
class SeaLion extends Animal {}

function listOf(item: Type): Type {
  const list: Type = t.object({ next: t.lazy(() => list).optional(), item });
  return list;
}

describe("compatibility", () => {
  it("judges a value", () => {
    expect([7, "7", "x"].map((value) => compatibility(value, t.int))).toEqual([
      "assignable",
      "convertible",
      "incompatible",
    ]);
    expect(compatibility(1.5, t.int, { mode: "loose" })).toBe("convertible");
  });

  const cases: [string, Type, Type][] = [
    ["assignable", t.uint8, t.int16],
    ["assignable", t.int, t.number.nullable()],
    ["assignable", t.enum([1, 2]), t.uint8],
    ["assignable", t.boolean, t.enum([true, false])],
    ["assignable", t.tuple([t.int8, t.rest(t.int)]), t.array(t.number)],
    ["assignable", t.tuple([t.int]), t.tuple([t.int, t.string.optional()])],
    ["assignable", t.object({ a: t.int, b: t.int }), t.object({ a: t.number, c: t.int.optional() })],
    ["assignable", t.instance(SeaLion), t.instance(Animal)],
    ["assignable", t.object({}, { class: SeaLion }), t.instance(Animal)],
    ["assignable", listOf(t.int8), listOf(t.int)],
    ["convertible", listOf(t.int), listOf(t.int8)],
    ["convertible", t.int8, t.uint8],
    ["convertible", t.int, t.int64],
    ["convertible", t.string, t.date],
    ["convertible", t.int.optional(), t.int],
    ["convertible", t.string, t.string.validate(validators.notEmpty)],
    ["convertible", t.instance(Animal), t.instance(SeaLion)],
    ["incompatible", t.array(t.int), t.int],
    ["incompatible", t.enum(["x", "y"]), t.int],
    ["incompatible", t.object({ a: t.date }), t.object({ a: t.boolean })],
  ];
  it.each(cases.map(([answer, from, to]) => [typeName(from), answer, typeName(to), from, to] as const))(
    "%s is %s for %s",
    (_from, answer, _to, from, to) => expect(compatibility(from, to)).toBe(answer),
  );

  it("follows the mode", () => {
    expect(compatibility(t.string, t.int, { mode: "strict" })).toBe("incompatible");
  });
});

describe("diffTypes and equalTypes", () => {
  it("ignore spelling", () => {
    expect(equalTypes(t.enum(["a", "b"]).nullable(), t.union([t.literal(null), t.enum(["b", "a"]).doc("x")]))).toBe(
      true,
    );
    expect(equalTypes(listOf(t.int), listOf(t.int))).toBe(true);
    expect(equalTypes(t.instance(Animal), t.instance(SeaLion))).toBe(false);
  });

  it("say where types differ", () => {
    const left = t.object({ ids: t.array(t.int).optional(), n: t.int.default(1), old: t.date, list: listOf(t.int) });
    const right = t.object({ ids: t.array(t.string).optional(), n: t.int.default(2), list: listOf(t.date) });
    expect(diffTypes(left, right).map(({ message }) => message)).toEqual([
      "at ids.element: int became string",
      "at n: int = 1 became int = 2",
      "at old: date was removed",
      "at list.item: int became date",
    ]);
  });

  it("pair fields by a tag", () => {
    const [a, b] = [t.object({ ID: t.int.tag("wire", "id") }), t.object({ Id: t.int.tag("wire", "id") })];
    expect([equalTypes(a, b), equalTypes(a, b, { tag: "wire" })]).toEqual([false, true]);
  });
});

it.each([
  [t.int, "int", "Number"],
  [t.array(t.uint8).optional(), "uint8[] | undefined", "List of numbers"],
  [t.record(t.instance(SeaLion)), "Record<string, SeaLion>", "Map of sea lions"],
  [t.union([t.string, t.date]), "string | date", "Text or date"],
  [t.object({}).named("HTTPServerEntry"), "HTTPServerEntry", "HTTP server entry"],
  [new SeaLion(), "SeaLion", "Sea lion"],
  [null, "null", "Nothing"],
])("names a type or value, case %#", (subject, name, friendly) => {
  expect([typeName(subject), typeName(subject, { friendly: true })]).toEqual([name, friendly]);
});
