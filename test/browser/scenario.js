// Runs in a page, so it uses nothing but the package and the language.
import * as engine from "callsight";
import * as inspect from "callsight/inspect";
import * as jsonSchema from "callsight/json-schema";
import * as text from "callsight/text";

const { convert, createRegistry, createTree, reflect, t, validators } = engine;

/** Keeps every export in the bundle, so that each module is loaded. */
export const subpaths = { engine, inspect, jsonSchema, text };

/** Uses each part of the engine, and tells what came of it as JSON. */
export async function run() {
  const add = reflect((a, b) => a + b, [t.int, t.int.default(42)]);
  const registry = createRegistry()
    .register("add", add)
    .register(
      "later",
      reflect(async (wait) => wait, [t.duration]),
    )
    .provide("xs", [2, 5]);
  const user = t.object({ name: t.string.validate(validators.minLength(2)), ports: t.array(t.uint16) });
  const { error } = registry.tryCall("add", "12x");
  const original = { name: "ab", ports: [80] };
  return JSON.stringify({
    calls: [registry.call("add", 1, "2"), registry.callWith("add", "xs:..."), registry.callJson("add", '{"a":58}')],
    awaited: await registry.call("later", "1m"),
    refusal: [error.code, error.path],
    tree: createTree().define("shop/Math", {}).method("shop/Math:add", add).call("shop/Math:add", "1"),
    object: convert('{"name":"ab","ports":["0x50"]}', user),
    zoned: convert("2024-07-01 12:00:00", t.date, { timeZone: "Europe/Paris" }),
    bytes: [...convert("é", t.bytes), convert(Uint8Array.of(195, 169), t.string)],
    changed: inspect.setPath(inspect.clone(original), "ports[1]", "443", { type: user }),
    equal: inspect.equal(original, inspect.clone(original)),
    written: text.stringify({ b: Uint8Array.of(255), a: 1n }, t.record(t.unknown)),
    parsed: [text.parse("name:ab;ports:[80]", user), [...text.parse("/w==", t.bytes)], text.parseTag("!a,b=1")],
    cased: text.snakeCase("UserID"),
    required: jsonSchema.listTools(registry)[0].inputSchema.required,
  });
}
