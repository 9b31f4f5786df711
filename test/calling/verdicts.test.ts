import { createRegistry, inject, reflect, resolve, t, validators } from "callsight";
import fc from "fast-check";
import { expect, it } from "vitest";
import { judgeCall, passedParameters, shapeOf } from "../../shared/analysis.js";

class User {}
class Store {}

const resolvers = [resolve(User, t.uint8, () => new User()), inject(Store, () => new Store())];
const cores = [
  ...[t.int, t.string, t.boolean, t.date, t.bytes, t.unknown, t.enum(["a", "b"]), t.array(t.int), t.set(t.int)],
  ...[t.object({ a: t.int }), t.tuple([t.int]), t.union([t.int, t.boolean]), t.string.validate(validators.notEmpty)],
  ...[t.context, t.instance(User), t.instance(Store)],
];
const type = fc.constantFrom(...cores).chain((core) => fc.constantFrom(core, core, core.optional(), core.nullable()));
const types = fc
  .tuple(fc.array(type, { maxLength: 3 }), fc.constantFrom([], [], [t.rest(t.int)], [t.rest(t.instance(User))]))
  .map((parts) => parts.flat());
const args = fc.array(fc.constantFrom(undefined, null, 1, 300, "1", "a", "", true, [1], { a: 1 }), { maxLength: 3 });
const options = fc.record({
  mode: fc.constantFrom("safe", "strict", "json", "loose"),
  missing: fc.constantFrom("error", "zero"),
  resolvers: fc.constantFrom(undefined, resolvers),
});

it("says never exactly where constant arguments do not bind, and counts parameters as the binder does", () => {
  const property = fc.property(types, args, options, (types, args, options) => {
    const registry = createRegistry(options).register(
      "f",
      reflect(() => 0, types),
    );
    const declared = types.map((type) => ({ name: undefined, type, optional: false }));
    const { verdict } = judgeCall("f", declared, { known: args.map((arg) => shapeOf(arg)), open: false }, options);
    expect(verdict !== "never").toBe(registry.tryCall("f", ...args).ok);
    expect(passedParameters(declared, options).map(({ type }) => type)).toEqual(
      registry.list()[0]?.parameters.map(({ type }) => type),
    );
  });
  fc.assert(property, { seed: 3, numRuns: 3000 });
});
