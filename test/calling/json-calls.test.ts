import { assign, convert, createRegistry, type ReflectOptions, reflect, resolve, type TypeLike, t } from "callsight";
import { listTools } from "callsight/json-schema";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { failureOf } from "../engine/failure.js";

const echo = (type: TypeLike, options?: ReflectOptions) =>
  createRegistry().register(
    "f",
    reflect((input) => input, [type], options),
  );

describe("parsed arguments", () => {
  it("are converted, and left as they were", () => {
    expect(echo(t.int).callJson("f", Object.freeze(["1"]))).toBe(1);
    expect(echo(t.int).callJson("f", Object.freeze({ input: "1" }))).toBe(1);
    expect(echo(t.int.default(4)).callJson("f")).toBe(4);
  });

  it.each([[null], [1], [new Map([["input", 1]])], [new Date(0)], ["{"]])("cannot be %s", (json) => {
    expect(echo(t.int.optional()).tryCallJson("f", json)).toMatchObject({
      badCall: true,
      error: { code: "argument-type" },
    });
  });

  it("give a result for an async function", async () => {
    const error = new Error("no");
    const { tryCallJson } = createRegistry().register("f", async (fails) => (fails ? Promise.reject(error) : 1));
    expect(await tryCallJson("f", [])).toEqual({ ok: true, value: 1 });
    expect(await tryCallJson("f", [true])).toEqual({ ok: false, badCall: false, error });
    expect(tryCallJson("g", [])).toMatchObject({ badCall: true, error: { code: "unknown-name" } });
  });
});

describe("a function with one object parameter", () => {
  const Page = t.object({ page: t.int.default(1).alias("p") });
  const Nested = t.object({ input: t.unknown.optional(), page: t.int.optional() });

  it.each<[string, TypeLike, object, unknown]>([
    ["its keys", Page, { page: "2" }, { page: 2 }],
    ["an alias", Page, { p: 2 }, { page: 2 }],
    ["no keys", Page, {}, { page: 1 }],
    ["the keys of a lazy type", t.lazy(() => Page), { page: 2 }, { page: 2 }],
    ["the keys of a Standard Schema", z.object({ page: z.number() }), { page: 2 }, { page: 2 }],
    ["a field with the parameter's name", t.object({ input: t.string }), { input: "a" }, { input: "a" }],
    ["such a field of a Standard Schema", z.object({ input: z.string() }), { input: "a" }, { input: "a" }],
    ["the parameter's name", Page, { input: { page: 2 } }, { page: 2 }],
    ["the parameter's name before a field's", Nested, { input: { page: 2 } }, { page: 2 }],
    ["the parameter's name with JSON text", Nested, { input: '{"page": 2}' }, { page: 2 }],
    ["no keys as no argument, where it is optional", Page.optional(), {}, undefined],
  ])("takes %s", (_, type, json, expected) => {
    expect(echo(type).callJson("f", json)).toEqual(expected);
    expect(echo(type).callJson("f", JSON.stringify(json))).toEqual(expected);
  });

  it("follows its own options for keys", () => {
    expect(echo(Page, { keys: "ignore-case" }).callJson("f", { PAGE: 2 })).toEqual({ page: 2 });
    expect(echo(Page, { unknownKeys: "keep" }).callJson("f", { more: 2 })).toEqual({ page: 1, more: 2 });
  });

  it.each<[object, object]>([
    [{ pgae: 2 }, { code: "unknown-argument", suggestion: "page" }],
    [{ inptu: { page: 2 } }, { code: "unknown-argument", suggestion: "input" }],
    [{ input: { page: 2 }, page: 3 }, { code: "unknown-argument" }],
    [{ input: 5 }, { code: "argument-type", path: [0] }],
    [{ input: { page: "x" } }, { code: "argument-type", path: [0, "page"] }],
    [{ page: "x" }, { code: "argument-type", path: [0, "page"] }],
  ])("refuses %j", (json, error) => {
    expect(failureOf(() => echo(Page).callJson("f", json))).toMatchObject(error);
  });

  it("blames the missing field where another has the parameter's name", () => {
    const { callJson } = echo(t.object({ input: t.string, page: t.int }));
    expect(failureOf(() => callJson("f", { input: "a" })).path).toEqual([0, "page"]);
  });

  it("is listed by its keys on request, where those cannot be misread", () => {
    const keysOf = (type: TypeLike, flatten = true) =>
      Object.keys(listTools(echo(type), { flatten })[0]?.inputSchema.properties ?? {});
    const Chain: TypeLike = t.lazy(() => t.object({ next: t.array(Chain) }));
    const Linked: z.ZodType = z.object({ next: z.lazy(() => Linked).optional() });
    expect(keysOf(Page)).toEqual(["page"]);
    expect(keysOf(z.object({ input: z.string(), page: z.number() }))).toEqual(["input", "page"]);
    expect(keysOf(Chain)).toEqual(["next"]);
    expect(keysOf(Linked)).toEqual(["next"]);
    expect(keysOf(Page, false)).toEqual(["input"]);
    for (const type of [Nested, t.int, z.string(), t.record(t.int), t.rest(Page)])
      expect(keysOf(type)).toEqual(["input"]);
  });
});

describe("a lone schema that makes a scalar of anything", () => {
  it.each<[string, TypeLike]>([
    ["z.coerce.boolean()", z.coerce.boolean()],
    ["an optional one", z.coerce.boolean().optional()],
    ["one with a default", z.coerce.boolean().default(false)],
    ["z.coerce.string()", z.coerce.string().min(10)],
    ["a fallback", z.number().catch(0)],
    ["a list with a fallback", z.array(z.string()).catch([])],
    ["a preprocessor", z.preprocess(Boolean, z.boolean())],
    ["a transform of valibot", v.pipe(v.unknown(), v.transform(Boolean))],
  ])("does not take an object with a misspelt key: %s", (_, type) => {
    expect(failureOf(() => echo(type).callJson("f", { inptu: false }))).toMatchObject({
      code: "unknown-argument",
      suggestion: "input",
    });
  });

  it("is called by its name, and gets no object for no keys", () => {
    const { callJson } = echo(z.coerce.boolean());
    expect([callJson("f", { input: false }), callJson("f", { input: 1 })]).toEqual([false, true]);
    expect(echo(z.coerce.boolean()).tryCallJson("f", {})).not.toMatchObject({ value: true });
  });

  it.each<[TypeLike, unknown]>([
    [z.unknown(), { n: 1 }],
    [z.object({ n: z.number() }).optional(), { n: 1 }],
    [z.object({ n: z.number() }).catch({ n: 0 }), { n: 1 }],
    [
      z
        .object({ n: z.number() })
        .default({ n: 0 })
        .transform(({ n }) => n),
      1,
    ],
  ])("is not one that takes an object, %#", (type, expected) => {
    expect(echo(type).callJson("f", { n: 1 })).toEqual(expected);
  });
});

describe("the names of parameters", () => {
  const page = reflect((pageSize, sortBy) => [pageSize, sortBy], [t.int.alias("n"), t.string.optional()]);

  it("take aliases, and follow the option keys", () => {
    const { callJson } = createRegistry({ keys: "ignore-style" }).register("f", page);
    expect(callJson("f", { n: "1" })).toEqual([1, undefined]);
    expect(callJson("f", { page_size: 1, "SORT-BY": "a" })).toEqual([1, "a"]);
    expect(failureOf(() => callJson("f", { n: 1, pageSize: 2 })).message).toBe(
      'f: "pageSize": another key means the same',
    );
    expect(createRegistry().register("f", page).tryCallJson("f", { page_size: 1 }).ok).toBe(false);
    expect(echo(z.string(), { keys: "ignore-case" }).callJson("f", { INPUT: "a" })).toBe("a");
  });

  it("keep their aliases behind a resolver", () => {
    const resolvers = [resolve(Date, t.int, (time) => new Date(time))];
    expect(echo(t.instance(Date).alias("at"), { resolvers }).callJson("f", { at: 5 })).toEqual(new Date(5));
  });
});

describe("a blank form field", () => {
  const Form = t.object({
    name: t.string,
    age: t.int.optional(),
    page: t.int.default(1),
    tags: t.array(t.string).optional(),
  });
  const options = { blank: "absent" } as const;

  it("is absent on request", () => {
    expect(convert(new URLSearchParams("name=a&age=&page=&tags="), Form, options)).toStrictEqual({
      name: "a",
      page: 1,
    });
    expect(convert({ name: "a", age: "", tags: [""] }, Form, options)).toStrictEqual({
      name: "a",
      page: 1,
      tags: [""],
    });
    expect(failureOf(() => convert({ name: "" }, Form, options)).message).toMatch(/name: .* missing/);
    expect(assign({ name: "a", page: 2 }, { name: "", page: "3" }, Form, options)).toEqual({ name: "a", page: 3 });
    expect(echo(t.int.default(4), options).callJson("f", { input: "" })).toBe(4);
    expect(echo(t.string, options).tryCall("f", "").ok).toBe(false);
  });

  it("is text by default", () => {
    expect(failureOf(() => convert({ name: "", age: "" }, Form)).path).toEqual(["age"]);
  });
});
