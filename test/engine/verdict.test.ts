import { describe, expect, it } from "vitest";
import {
  anyShape,
  type ConvertOptions,
  constantOf,
  countProblem,
  describeParameter,
  describeShape,
  describeType,
  followReference,
  type Judgement,
  judgeCall,
  judgeValue,
  nearest,
  opaqueType,
  parseReference,
  type Shape,
  shapeOf,
  type Type,
  t,
  unknownValue,
  type Verdict,
} from "../../shared/analysis.js";
import { fn, number, object, text, tuple, union } from "./shapes.js";

const point = t.object({ x: t.int, label: t.string.optional() });
const opaque = opaqueType("Mystery");

describe("a value", () => {
  it.each<[Shape, Type, Verdict, ConvertOptions?]>([
    [shapeOf("2"), t.int, "always"],
    [shapeOf("12x"), t.int, "never"],
    [text, t.int, "maybe"],
    [text, t.int, "never", { mode: "strict" }],
    [number, t.string, "always"],
    [number, t.enum(["a", "b"]), "never"],
    [number, t.enum(["a", "77"]), "maybe"],
    [number, t.array(t.string), "never"],
    [number, t.array(t.string), "always", { mode: "loose" }],
    [text, point, "maybe"],
    [{ kind: "primitive", name: "boolean" }, t.date, "never"],
    [{ kind: "builtin", name: "Promise" }, point, "never"],
    [anyShape, t.int, "maybe"],
    [union(shapeOf("x"), shapeOf(1)), t.int, "maybe"],
    [union(shapeOf("x"), fn), t.int, "never"],
    [fn, t.union([t.int, t.string]), "never"],
    [{ kind: "array", element: fn }, t.array(t.int), "maybe"],
    [{ kind: "array", element: fn }, t.tuple([t.int]), "never"],
    [tuple(number, number), t.tuple([t.int]), "never"],
    [object({ label: text }), point, "never"],
    [object({ label: text }, false), point, "maybe"],
    [object({ x: fn }, false), point, "never"],
    [object({ "x?": fn, id: number }, false), point, "never"],
    [object({ x: number, "label?": fn }), point, "maybe"],
    [object({ X: number, x: number }), point, "never", { keys: "ignore-case" }],
    [object({ x: number, y: number }), point, "never", { unknownKeys: "error" }],
    [object({ id: number }, false), t.string, "never"],
    [object({ length: number }, false), t.array(t.int), "maybe"],
    [object({ a: fn }), t.record(t.int), "never"],
    [shapeOf(1), opaque, "maybe"],
    [shapeOf({}), t.object({ a: opaque }), "maybe"],
    [shapeOf({ b: "x" }), t.object({ a: opaque, b: t.int }), "never"],
    [shapeOf("x"), t.int, "maybe", { timeZone: "Mars/Base" }],
  ])("is judged, case %#", (shape, type, verdict, options = {}) => {
    expect(judgeValue(shape, type, options).verdict).toBe(verdict);
  });

  it("may hold itself", () => {
    const elements: Shape[] = [];
    const shape: Shape = { kind: "tuple", elements };
    elements.push(shape, shape);
    const type: Type = t.array(t.lazy(() => type));
    expect(judgeValue(shape, type, {})).toEqual({ verdict: "maybe", problems: [] });
  });

  it("is warned about only for keys that every member of a union drops", () => {
    const type = t.union([point, t.object({ x: t.int, y: t.int })]);
    const { problems } = judgeValue(shapeOf({ x: 1, y: 2, lable: "a" }), type, {});
    expect(problems).toMatchObject([{ code: "unknown-property", path: ["lable"], suggestion: "label" }]);
    expect(judgeValue(shapeOf({ x: 1, y: 2 }), point, { unknownKeys: "keep" }).problems).toEqual([]);
  });
});

describe("a call", () => {
  const judge = (types: Type[], known: Shape[], open: boolean = false): Judgement =>
    judgeCall(
      "f",
      types.map((type, index) => ({ name: "ab"[index], type })),
      { known, open },
      {},
    );

  it("has one problem for each bad argument, at the part that is at fault", () => {
    const points = tuple(object({ x: number }), object({ x: shapeOf("two"), label: fn }));
    expect(judge([t.array(point), t.int, t.int], [points, number, fn]).problems).toEqual([
      {
        code: "argument-type",
        argument: 0,
        path: [1, "x"],
        message: 'f: argument 1 (a) at [1].x: expected an integer, got "two"',
      },
      { code: "argument-type", argument: 2, path: [], message: "f: argument 3: expected an integer, got Function" },
    ]);
  });

  it("points no further than what is written", () => {
    const { problems } = judge([point, point], [shapeOf({}), shapeOf('{"x":"y"}')]);
    expect(problems.map(({ path }) => path)).toEqual([[], []]);
  });

  it("counts, with spreads and unreadable types in mind", () => {
    expect(judge([t.int, t.int], [number]).problems).toMatchObject([{ code: "argument-count", argument: 1 }]);
    expect(judge([t.int], [number, number], true).problems).toMatchObject([{ code: "argument-count", argument: 1 }]);
    for (const judgement of [judge([t.int], [], true), judge([opaque], []), judge([opaque], [fn, fn])]) {
      expect(judgement).toEqual({ verdict: "maybe", problems: [] });
    }
    const parameters = [{ name: "a", optional: false, rest: false }];
    expect(countProblem("f", parameters, { known: [], open: false })?.message).toBe(
      "f: expected 1 argument, got 0; argument 1 (a) is missing",
    );
  });
});

describe("descriptions", () => {
  it("read like TypeScript", () => {
    expect(describeType(t.array(point.nullable()))).toBe("({ x: int; label?: string } | null)[]");
    expect(describeType(t.tuple([t.enum(["a", 1]), t.date.optional(), t.rest(t.int)]))).toBe(
      '["a" | 1, date?, ...int[]]',
    );
    expect(describeShape(object({ a: tuple(text, shapeOf(1)), "b?": fn }))).toBe("{ a: [string, 1]; b?: Function }");
  });

  it("label parameters", () => {
    const types = [t.int.default(42), t.int.default(unknownValue), t.int.optional(), t.rest(t.int), opaque];
    expect(types.map((type) => describeParameter({ name: "b", type }, 0).label)).toEqual([
      "b: int = 42",
      "b: int = …",
      "b?: int",
      "...b: int[]",
      "b: Mystery",
    ]);
  });
});

it("finds the constant that a shape stands for", () => {
  expect(constantOf(shapeOf({ a: [1, undefined] }))).toEqual({ value: { a: [1, undefined] } });
  expect(constantOf(tuple(number))).toBeUndefined();
  expect(constantOf(object({ a: shapeOf(1) }, false))).toBeUndefined();
});

it("suggests only near misses", () => {
  const names = ["math.add", "math.abs", "users.save", "x"];
  const asked = ["math.dad", "MATH.ABS", "user.sav", "math.pow", "y", ""];
  expect(asked.map((name) => nearest(name, names))).toEqual([
    "math.add",
    "math.abs",
    "users.save",
    undefined,
    undefined,
    undefined,
  ]);
});

describe("a reference", () => {
  const provided = new Map<string, Shape>([
    ["pair", tuple(number, object({ id: text }))],
    ["many", { kind: "array", element: number }],
    ["either", union(tuple(number), tuple(text, text), number)],
  ]);
  const scope = {
    argument: (name: string) => provided.get(name),
    argumentNames: () => provided.keys(),
    optionNames: () => ["twice"],
  };

  it("is parsed with offsets", () => {
    expect(parseReference("xs:...;index=0,ab").options[1]).toMatchObject({
      name: { text: "index", start: 7, end: 12 },
      values: [
        { text: "0", start: 13 },
        { text: "ab", start: 15, end: 17 },
      ],
    });
  });

  it.each<[string, Shape[], boolean]>([
    ["pair:index=1;...", [text], false],
    ["many:index=7,0", [number, number], false],
    ["many:...", [], true],
    ["either:...", [union(number, text)], true],
    ["pair:twice;index=9", [], true],
  ])("is followed through %s", (reference, known, open) => {
    expect(followReference(reference, scope)).toEqual({ values: { known, open } });
  });

  it.each([
    ["piar", { code: "unknown-argument", start: 0, end: 4, suggestion: "pair" }],
    ["pair:index=0,2", { code: "invalid-option", start: 13, end: 14 }],
    ["pair:twice;indx=1", { code: "invalid-option", start: 11, end: 15, suggestion: "index" }],
    ["pair:...;...", { code: "invalid-option", start: 9, end: 12 }],
  ])("has its problem placed in %s", (reference, problem) => {
    expect(followReference(reference, scope).problem).toMatchObject(problem);
  });
});
