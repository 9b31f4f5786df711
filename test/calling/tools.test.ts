import { type as ark } from "arktype";
import {
  type CallsightError,
  convert,
  createRegistry,
  reflect,
  type Type,
  type TypeLike,
  t,
  validator,
} from "callsight";
import { listTools, toJsonSchema } from "callsight/json-schema";
import { expect, it, vi } from "vitest";
import { z } from "zod";

it.each<[string, TypeLike, object]>([
  ["z.coerce.date()", z.object({ id: z.string(), at: z.coerce.date() }), { type: "string", format: "date-time" }],
  ["z.date()", z.object({ id: z.string(), at: z.date() }), {}],
  ["a bigint of zod", z.object({ id: z.string(), at: z.bigint() }), {}],
  ["a date of arktype", ark({ id: "string", at: "Date" }), {}],
])("%s leaves the rest of its schema standing", (_, schema, at) => {
  expect(toJsonSchema(schema)).toMatchObject({ type: "object", properties: { id: { type: "string" }, at } });
});

it("a destructured parameter is listed by a name, and still goes by its position", () => {
  const Options = t.object({ force: t.boolean });
  const registry = createRegistry()
    .register(
      "two",
      reflect((id, { force }) => [id, force], [t.int, Options]),
    )
    .register(
      "taken",
      reflect((options, { force }) => [options, force], [t.int, Options]),
    )
    .register(
      "one",
      reflect(({ force }) => force, [Options]),
    );
  const keys = listTools(registry).map(({ inputSchema }) => inputSchema.required);
  expect(keys).toEqual([["id", "options"], ["options", "1"], ["force"]]);
  for (const key of ["options", "1"])
    expect(registry.callJson("two", { id: 1, [key]: { force: true } })).toEqual([1, true]);
  for (const json of [{ force: true }, { 0: { force: true } }]) expect(registry.callJson("one", json)).toBe(true);
});

it("a numeric enum is listed with its names", () => {
  enum Level {
    Low,
    High = 5,
  }
  const level = t.enum(Level);
  expect(convert("5", level)).toBe(Level.High);
  expect(toJsonSchema(level)).toEqual({ type: "number", enum: [0, 5], description: "0 = Low, 5 = High" });
  expect(toJsonSchema(level.doc("How loud.")).description).toBe("How loud.\n\n0 = Low, 5 = High");
  expect(toJsonSchema(t.enum({ Red: "red", Blue: "blue" }))).toEqual({ type: "string", enum: ["red", "blue"] });
});

it("a bad definition is reported by name, and the rest is listed", () => {
  const endless = (): Type => t.array(t.lazy(endless));
  const registry = createRegistry()
    .register(
      "bad",
      reflect((n) => n, [t.int.validate(validator("evenly"))]),
    )
    .register(
      "endless",
      reflect((n) => n, [endless()]),
    )
    .register("good", () => 0);
  const problems: CallsightError[] = [];
  expect(listTools(registry, { onProblem: (error) => problems.push(error) }).map(({ name }) => name)).toEqual(["good"]);
  expect(problems.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^bad: expected .*"evenly"/),
    expect.stringMatching(/^endless: more/),
  ]);
});

it("a name that MCP forbids is listed, with one warning", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const registry = createRegistry()
    .register("notes:save", () => 0)
    .register("notes.save_all-2", () => 0);
  for (const _twice of [1, 2]) expect(listTools(registry)).toHaveLength(2);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('got "notes:save"')]]);
  warn.mockRestore();
});
