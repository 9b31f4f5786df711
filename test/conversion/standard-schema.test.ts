import type { StandardSchemaV1 } from "@standard-schema/spec";
import { type as ark } from "arktype";
import { convert, convertOr, createRegistry, reflect, type TypeLike, t, tryConvert } from "callsight";
import * as v from "valibot";
import { describe, expect, expectTypeOf, it } from "vitest";
import { z } from "zod";
import { failureOf } from "../engine/failure.js";

describe.each<[string, TypeLike, TypeLike, TypeLike]>([
  ["zod", z.object({ ids: z.array(z.number()) }), z.string().transform(Number), z.string().optional()],
  ["valibot", v.object({ ids: v.array(v.number()) }), v.pipe(v.string(), v.transform(Number)), v.optional(v.string())],
  ["arktype", ark({ ids: "number[]" }), ark("string.numeric.parse"), ark("string | undefined")],
])("a schema of %s", (_, batch, numeric, optional) => {
  it("is a type", () => {
    expect(convert({ ids: [1] }, batch)).toEqual({ ids: [1] });
    expect(convert(["1"], t.array(numeric))).toEqual([1]);
    expect(convertOr(5, batch, "none")).toBe("none");
  });

  it("decides for itself, in every mode", () => {
    expect(convert("1", numeric, { mode: "strict" })).toBe(1);
    expect(tryConvert({ ids: ["1"] }, batch, { mode: "loose" }).ok).toBe(false);
  });

  it("adds its path to the error's", () => {
    expect(failureOf(() => convert({ batch: { ids: [1, "x"] } }, t.object({ batch })))).toMatchObject({
      code: "argument-type",
      path: ["batch", "ids", 1],
      received: "x",
    });
  });

  it("may be left out where it accepts undefined", () => {
    expect(convert({}, t.object({ note: optional }))).toStrictEqual({});
    expect(failureOf(() => convert({}, t.object({ batch }))).path).toEqual(["batch"]);
  });

  it("is a parameter", () => {
    const registry = createRegistry().register(
      "pair",
      reflect((a, b) => [a, b], [numeric, optional]),
    );
    expect(registry.call("pair", "2")).toEqual([2, undefined]);
    expect(failureOf(() => registry.call("pair", "2", 3)).path).toEqual([1]);
  });
});

it("takes the static type from the schema", () => {
  expectTypeOf(convert("1", z.string().transform(Number))).toEqualTypeOf<number>();
  expect(convert({ a: "1" }, t.object({ a: v.string() })).a).toBe("1");
});

it("refuses an asynchronous schema", () => {
  const schema = z.string().refine(async () => true);
  expect(failureOf(() => convert("a", schema)).code).toBe("invalid-definition");
});

it("offers each type as a Standard Schema", () => {
  const schema: StandardSchemaV1<unknown, { ids: number[] }> = t.object({ ids: t.array(t.int) });
  const { version, vendor, validate } = schema["~standard"];
  expect([version, vendor]).toEqual([1, "callsight"]);
  expect(validate({ ids: ["1"] })).toEqual({ value: { ids: [1] } });
  expect(validate({ ids: ["x"] })).toEqual({
    issues: [{ message: expect.stringContaining("expected an integer"), path: ["ids", 0] }],
  });
});

it.each<[string, (check: () => Promise<never>) => TypeLike]>([
  ["refinement", (check) => z.object({ a: z.string().refine(check) })],
  ["superRefine", (check) => z.object({ a: z.string() }).superRefine(check)],
  ["transform", (check) => z.object({ a: z.string().transform(check) })],
  ["refinement that sees undefined", (check) => z.unknown().refine(check)],
])("leaves no rejection unhandled where an async %s of zod throws", async (_, schemaWith) => {
  const unhandled: unknown[] = [];
  const note = (reason: unknown) => unhandled.push(reason);
  process.on("unhandledRejection", note);
  const schema = schemaWith(() => Promise.reject(new Error("down")));
  expect(failureOf(() => convert({ a: "x" }, schema)).code).toBe("invalid-definition");
  await new Promise(setImmediate);
  process.off("unhandledRejection", note);
  expect(unhandled).toEqual([]);
});
