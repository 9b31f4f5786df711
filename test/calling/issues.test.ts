import { type as ark } from "arktype";
import {
  convert,
  createRegistry,
  type ReflectOptions,
  reflect,
  resolve,
  type TypeLike,
  t,
  validator,
  validators,
} from "callsight";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { installAccelerators } from "../../shared/generate/accelerator.js";
import { failureOf } from "../engine/failure.js";

const registryOf = (types: TypeLike[], options?: ReflectOptions) =>
  createRegistry().register(
    "f",
    reflect((...args) => args, types, { names: ["a", "b", "c"], ...options }),
  );
const pathsOf = (action: () => unknown) => failureOf(action).issues.map(({ path }) => path.join("."));
const Point = t.object({ x: t.int, y: t.int });

describe.each(["closures", "generated code"])("with %s", (engine) => {
  it("issues hold every fault of a call, by name", () => {
    if (engine !== "closures") installAccelerators(0);
    const { call } = registryOf([t.int, t.array(Point), t.string.validate(validators.email)]);
    const error = failureOf(() => call("f", "one", [{ x: 1, y: 2 }, { x: "?" }], "ada"));
    expect(error.path).toEqual([0]);
    expect(error.issues).toEqual([
      { path: ["a"], message: "expected an integer" },
      { path: ["b", 1, "x"], message: "expected an integer" },
      { path: ["b", 1, "y"], message: "expected an integer, but the key is missing" },
      { path: ["c"], message: "expected the value to be an email address" },
    ]);
  });

  it("an argument that has converted is not converted again", () => {
    const length = z.string().transform((text) => text.length);
    expect(pathsOf(() => registryOf([length, t.int]).call("f", "ab", "x"))).toEqual(["b"]);
    expect(pathsOf(() => registryOf([t.int, t.rest(length)]).call("f", 1, "ab", 2, "c", 3))).toEqual(["b.1", "b.3"]);
  });

  it.each<[string, TypeLike]>([
    ["an unknown validator", t.int.validate(validator("evenly"))],
    ["one under a lazy type", t.lazy(() => t.int.validate(validator("evenly")))],
    ["an async validator", t.int.validate((async () => true) as never)],
    ["an async schema", z.number().refine(async () => true)],
  ])("%s names its function, and is no bad call", (_, type) => {
    const { tryCall } = registryOf([type]);
    const error = { code: "invalid-definition", message: expect.stringMatching(/^f: expected/) };
    for (const _twice of [1, 2]) expect(tryCall("f", 1)).toMatchObject({ ok: false, badCall: false, error });
  });
});

it.each<[string, TypeLike, unknown, string[]]>([
  ["a tuple", t.tuple([t.int, t.int, t.int]), ["x", 1, "y"], ["0", "2"]],
  ["a map", t.map(t.int, t.int), { x: 1, 2: "y" }, ["2", "x"]],
  ["a record", t.record(Point.nullable()), { p: {}, q: null }, ["p.x", "p.y"]],
  [
    "a tagged union",
    t.union([t.object({ is: t.literal("a") }), t.object({ is: t.literal("b"), at: Point })]),
    { is: "b", at: {} },
    ["at.x", "at.y"],
  ],
  ["a lazy type", t.lazy(() => Point), {}, ["x", "y"]],
  ["a zod schema", t.array(z.object({ x: z.number(), y: z.number() })), [{}, { x: 1 }], ["0.x", "0.y", "1.y"]],
  ["a valibot schema", v.object({ x: v.number(), y: v.number() }), { x: "", y: "" }, ["x", "y"]],
])("issues hold every fault in %s", (_, type, value, paths) => {
  expect(pathsOf(() => convert(value, type))).toEqual(paths);
});

it("issues hold unknown, missing and surplus arguments beside the wrong ones", () => {
  const { call, callJson } = registryOf([t.int, t.int, t.int.optional()]);
  expect(pathsOf(() => callJson("f", { b: "x", d: 1, e: 1 }))).toEqual(["d", "e", "a", "b"]);
  expect(pathsOf(() => callJson("f", { c: "x" }))).toEqual(["a", "b", "c"]);
  expect(pathsOf(() => call("f", "x"))).toEqual(["a", "b"]);
  expect(pathsOf(() => call("f", 1, "x", 3, 4))).toEqual(["", "b"]);
  expect(pathsOf(() => registryOf([Point]).callJson("f", { x: "?", z: 1 }))).toEqual(["a.z", "a.x", "a.y"]);
  expect(pathsOf(() => convert({ v: 1, w: 1, x: 1 }, Point, { unknownKeys: "error" }))).toEqual(["v", "w", "y"]);
});

it("a resolver that finds nothing is an issue of its parameter", () => {
  const resolvers = [resolve(RegExp, t.int, () => undefined)];
  const { issues } = failureOf(() => registryOf([t.int, t.instance(RegExp)], { resolvers }).call("f", 1, 2));
  expect(issues).toEqual([{ path: ["b"], message: "nothing was found for the value" }]);
});

it("a Standard Schema may be an optional parameter, or the input of one", () => {
  const resolvers = [resolve(RegExp, z.string(), (text) => new RegExp(text))];
  const { call } = registryOf([z.number().optional(), t.instance(RegExp).optional()], { resolvers });
  expect(pathsOf(() => call("f", "x", 1))).toEqual(["a", "b"]);
});

it("issues end at 100", () => {
  expect(pathsOf(() => convert(Array(5000).fill({}), t.array(Point)))).toHaveLength(100);
});

it("no validator runs for issues until they are read, and one that then throws hides nothing", () => {
  let runs = 0;
  const throwing = t.int.validate(() => {
    throw new Error(`run ${++runs}`);
  });
  const error = failureOf(() => registryOf([t.int, throwing]).call("f", "x", 1));
  expect(runs).toBe(0);
  expect(error.issues).toEqual([{ path: ["a"], message: "expected an integer" }]);
});

describe("an error as JSON", () => {
  it("has the message and the issues", () => {
    expect(JSON.parse(JSON.stringify(failureOf(() => registryOf([t.uint8]).call("f", 300n))))).toEqual({
      name: "CallsightError",
      code: "argument-type",
      message: "f: argument 1 (a): expected an integer from 0 to 255 (out of range)",
      path: [0],
      expected: "an integer from 0 to 255",
      issues: [{ path: ["a"], message: "expected an integer from 0 to 255 (out of range)" }],
    });
  });

  it.each<[string, () => unknown]>([
    ["a type", () => registryOf([t.int, t.int]).call("f", "hunter2", { password: "hunter2" })],
    ["a validator", () => registryOf([t.string.validate(validators.minLength(9))]).call("f", "hunter2")],
    ["zod", () => registryOf([z.email()]).call("f", "hunter2")],
    ["valibot", () => registryOf([v.number(), v.pipe(v.string(), v.email())]).call("f", "hunter2", "hunter2")],
    ["arktype", () => registryOf([ark("string.email")]).call("f", "hunter2")],
    ["malformed JSON", () => registryOf([t.string]).callJson("f", '{"a": "hunter2"')],
    ["a result", () => registryOf([t.string]).callAs(t.int, "f", "hunter2")],
  ])("holds no value that %s refuses", (_, action) => {
    const error = failureOf(action);
    expect(error.message).toContain("hunter2");
    expect(JSON.stringify(error)).not.toContain("hunter2");
  });

  it("keeps the whole message of a wrong name or count", () => {
    for (const error of [failureOf(() => registryOf([]).call("g")), failureOf(() => registryOf([]).call("f", 1))]) {
      expect(error.toJSON()).toMatchObject({ message: error.message, issues: [{ path: [], message: error.message }] });
    }
  });
});
