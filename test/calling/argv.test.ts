import { createRegistry, reflect, t } from "callsight";
import { callArgv, helpText } from "callsight/argv";
import { expect, it } from "vitest";
import { z } from "zod";
import { failureOf } from "../engine/failure.js";

const Options = t.object({ dryRun: t.boolean.default(false).doc("Write nothing."), tag: t.array(t.string).optional() });
const registry = createRegistry()
  .register(
    "export",
    reflect(
      (table, maxRows, verbose) => [table, maxRows, verbose],
      [t.string.doc("Its name."), t.int.default(10).alias("n"), t.boolean.optional().alias("v")],
      { doc: "Exports a table.\n\nIt is slow." },
    ),
  )
  .register(
    "copy",
    reflect((from, { dryRun, tag }) => [from, dryRun, tag], [t.string, Options]),
  )
  .register(
    "sum",
    reflect(async (...terms) => terms.reduce((a, b) => a + b, 0), [t.rest(t.number)]),
  )
  .register(
    "find",
    reflect(
      (query) => query,
      [z.object({ query: z.string(), limit: z.number().optional(), all: z.boolean().optional() })],
    ),
  )
  .register(
    "purge",
    reflect((force) => force, [z.coerce.boolean()]),
  )
  .register("plain", (...args) => args);
const run = (line: string) => callArgv(registry, line.split(" "));

it.each<[string, unknown]>([
  ["export users", ["users", 10, undefined]],
  ["export users 3 yes", ["users", 3, true]],
  ["export --max-rows 3 users", ["users", 3, undefined]],
  ["export --maxRows=3 --table users", ["users", 3, undefined]],
  ["export --verbose users", ["users", 10, true]],
  ["export --verbose false users", ["users", 10, false]],
  ["export users --no-verbose", ["users", 10, false]],
  ["export users -vn -3", ["users", -3, true]],
  ["export -- --help", ["--help", 10, undefined]],
  ["export --table= -n 1", ["", 1, undefined]],
  ["copy a", ["a", false, undefined]],
  ["copy a --dry-run --tag x", ["a", true, ["x"]]],
  ["copy a --tag x --tag y", ["a", false, ["x", "y"]]],
  ['copy a {"tag":["x"]}', ["a", false, ["x"]]],
  ["sum 1 -2.5 -.5", -2],
  ["find --query 7 --limit 2 --all", { query: "7", limit: 2, all: true }],
  ['find {"query":"a"}', { query: "a" }],
  ["purge --force false", false],
  ["plain a [1]", ["a", "[1]"]],
])("%s", async (line, expected) => {
  expect(await run(line)).toEqual(expected);
});

it.each([
  ["exprot", "unknown-name", 'did you mean "export"?'],
  ["export", "argument-count", "(table) is missing"],
  ["export a --max-row 3", "unknown-argument", 'did you mean "--max-rows"?'],
  ["export a --max-rows", "argument-type", "--max-rows needs a value"],
  ["export --table --verbose", "argument-type", "--table needs a value"],
  ["export a --no-max-rows", "unknown-argument", "--no-max-rows"],
  ["export a many", "argument-type", 'expected an integer, got "many"'],
  ["export a --table b", "argument-count", "--table is given twice"],
  ["export a 1 yes more", "argument-count", '"more" is one argument too many'],
  ["copy a {} --dry-run", "argument-count", "--dry-run is given beside"],
  ["purge --force=maybe", "argument-type", "expected a boolean"],
  ["export a --__proto__ b", "unknown-argument", "__proto__"],
])("%s is a usage error without a stack", (line, code, text) => {
  const error = failureOf(() => run(line));
  expect(error).toMatchObject({ code, message: expect.stringContaining(text) });
  expect(error.stack?.split("\n")).toEqual([error.message, expect.stringMatching(/^Us(?:age:|e --help)/)]);
});

it("leaves the stack of what the function throws, and goes through middleware", async () => {
  const nested = createRegistry().use(async (_call, next) => next());
  nested
    .register("outer", () => createRegistry().call("missing"))
    .register(
      "inner",
      reflect((n) => n, [t.int]),
    );
  await expect(callArgv(nested, ["outer"])).rejects.toMatchObject({ stack: expect.stringContaining("    at ") });
  await expect(callArgv(nested, ["inner", "x"])).rejects.toMatchObject({
    stack: expect.stringMatching(/Usage: inner <n>$/),
  });
});

it("writes help from signatures and docs", () => {
  expect(helpText(registry, "export")).toBe(`Usage: export <table> [max-rows] [options]

Exports a table.

It is slow.

Arguments, by position or by name:
  --table <string>      Its name.
  --max-rows, -n <int>  (default: 10)

Options:
  --verbose, -v`);
  expect(helpText(registry, "copy")).toMatch(/--dry-run +Write nothing\. \(default: false\)/);
  expect(helpText(registry, "find")).toContain("Usage: find --query <string> [options]");
  expect(helpText(registry, "sum")).toContain("Usage: sum [terms...]");
  expect(helpText(registry)).toContain("Commands:\n  export  Exports a table.\n  copy\n");
  expect([run("export a -h"), run("--help export")]).toEqual(Array(2).fill(helpText(registry, "export")));
  expect([run("--help"), callArgv(registry, [])]).toEqual(Array(2).fill(helpText(registry)));
});
