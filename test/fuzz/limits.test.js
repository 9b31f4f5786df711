import { assign, convert, createRegistry, reflect, t, validator } from "callsight";
import * as inspect from "callsight/inspect";
import { toJsonSchema } from "callsight/json-schema";
import { parse, parseTag, stringify } from "callsight/text";
import { describe, expect, test } from "vitest";
import { outcomeOf } from "./mutations.js";

const nest = (levels, wrap, core) => Array.from({ length: levels }).reduce((inner) => wrap(inner), core);
const codeOf = (work) => outcomeOf(work).code;

/** The names of the tasks that throw anything but a coded error. */
function crashesAmong(tasks) {
  return Object.entries(tasks).flatMap(([name, task]) => {
    try {
      outcomeOf(task);
      return [];
    } catch (error) {
      return `${name}: ${error}`;
    }
  });
}

function tasksFor(value, twin, type, twinType) {
  return {
    convert: () => convert(value(), type),
    loose: () => convert(value(), type, { mode: "loose" }),
    assign: () => assign({ a: twin() }, { a: value() }),
    stringify: () => parse(stringify(value(), type), type),
    toJsonSchema: () => toJsonSchema(type),
    clone: () => inspect.clone(value()),
    diff: () => inspect.diff(value(), twin()),
    toPlain: () => inspect.toPlain(value(), { type }),
    fromPlain: () => inspect.fromPlain(value(), type),
    walk: () => inspect.walk(value(), () => {}),
    walkType: () => inspect.walk(type, () => {}),
    sizeOf: () => inspect.sizeOf(value()),
    hasZero: () => inspect.hasZero(value(), type),
    zeroOf: () => inspect.zeroOf(type),
    fillDefaults: () => inspect.fillDefaults(value(), type),
    nonDefaultFields: () => inspect.nonDefaultFields(value(), type),
    typeName: () => [inspect.typeName(type), inspect.typeName(type, { friendly: true })],
    diffTypes: () => inspect.diffTypes(type, twinType),
    compatibility: () => inspect.compatibility(type, twinType),
  };
}

describe.each([
  ["arrays", t.array, (a) => [a]],
  ["objects", (a) => t.object({ a }), (a) => ({ a })],
  ["tuples", (a) => t.tuple([a]), (a) => [a]],
  ["sets", t.set, (a) => new Set([a])],
  ["maps", (a) => t.map(t.string, a), (a) => new Map([["a", a]])],
])("deep %s", (_, wrapType, wrap) => {
  const recursive = (layers) => {
    const type = t.lazy(() => nest(layers, (inner) => inner.nullable(), t.union([t.boolean, wrapType(type)])));
    return type;
  };
  const deep = (levels, core) => () => nest(levels, wrap, core);

  test("a type may have 500 levels, and no more", () => {
    const [type, twin] = [nest(500, wrapType, t.int), nest(500, wrapType, t.string)];
    expect(crashesAmong(tasksFor(deep(500, 1), deep(500, 2), type, twin))).toEqual([]);
    expect(codeOf(() => convert(deep(500, "1")(), type))).toBeUndefined();
    expect(codeOf(() => wrapType(type))).toBe("invalid-definition");
  });

  test.each([
    [5000, 1],
    [40, 400],
  ])("%i levels of a value, with %i modifiers in each, end in a value or a coded error", (levels, layers) => {
    const tasks = tasksFor(deep(levels, true), deep(levels, false), recursive(layers), recursive(layers));
    expect(crashesAmong(tasks)).toEqual([]);
    expect(convert(true, recursive(1))).toBe(true);
  });

  test("a default that is too deep is refused", () => {
    const type = t.unknown.default(deep(5000, 1)());
    expect(codeOf(() => convert(undefined, type))).toBe("invalid-definition");
    expect(toJsonSchema(type)).not.toHaveProperty("default");
  });
});

test("deep text is refused", () => {
  const list = t.lazy(() => t.array(list));
  const brackets = (levels) => "[".repeat(levels) + "]".repeat(levels);
  const text = brackets(100_000);
  const registry = createRegistry().register(
    "f",
    reflect((value) => value, [list]),
  );
  const layered = t.lazy(() => nest(400, (inner) => inner.nullable(), t.array(layered)));
  const codes = [
    () => convert(text, list),
    () => registry.callJson("f", text),
    () => parse(text, list),
    () => parse(brackets(240), layered),
    () => parseTag(`a=${brackets(240)}`, t.object({ a: layered })),
  ].map(codeOf);
  expect(codes).toEqual(Array(5).fill("argument-type"));
});

test.each([
  ["itself", (again) => again()],
  ["a modifier", (again) => again().optional()],
  ["a union", (again) => t.union([again(), again()])],
])("a lazy type that makes a new one without end, through %s, ends in a coded error", (_, wrap) => {
  const endless = () => t.lazy(() => wrap(endless));
  const uses = [() => convert(1, endless()), () => reflect((a) => a, [endless()])(1)];
  expect(uses.map(codeOf)).toEqual(["invalid-definition", "invalid-definition"]);
  const one = () => 1;
  expect(crashesAmong(tasksFor(one, one, endless(), endless()))).toEqual([]);
});

test("a validator's own RangeError is passed on", () => {
  const type = t.lazy(() => t.int.validate((count) => "a".repeat(count) !== ""));
  expect(() => convert(-1, type)).toThrow(RangeError);
});

test("text cannot ask for more values than a call can take", () => {
  const loop = [];
  loop.push(loop);
  const registry = createRegistry()
    .register("f", () => 0)
    .provide("loop", loop)
    .option("custom", (values) => values);
  const many = "0,".repeat(200_000);
  expect(codeOf(() => registry.callWith("f", `loop:custom=${many}`))).toBe("invalid-option");
  expect(codeOf(() => registry.callWith("f", `loop:${"index=0,0;".repeat(40)}...`))).toBe("invalid-option");
  expect(codeOf(() => validator(`custom=${many}`))).toBe("invalid-definition");
});

test("setPath creates 500 levels at most, and then leaves the target alone", () => {
  const target = {};
  expect(codeOf(() => inspect.setPath(target, `a${".a".repeat(100_000)}`, 1, { create: true }))).toBe("argument-type");
  expect(target).toEqual({});
});

test("the objects of two sets are matched without comparing each pair", () => {
  let reads = 0;
  const row = (id) => Object.defineProperty({}, "id", { enumerable: true, get: () => ++reads && id });
  const rows = () => Array.from({ length: 1000 }, (_, id) => row(id));
  expect(inspect.diff(new Set(rows()), new Set(rows().reverse()))).toEqual([]);
  expect(reads).toBeLessThan(10_000);
});
