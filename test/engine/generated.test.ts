import { deepStrictEqual } from "node:assert";
import { createRegistry, reflect, type Type, t, tryConvert, validators } from "callsight";
import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { invokerAccelerator } from "../../shared/call/invoker.js";
import { objectAccelerator } from "../../shared/convert/accelerator.js";
import { installAccelerators, USES_BEFORE_GENERATING } from "../../shared/generate/accelerator.js";

const run = { seed: 20240229, numRuns: 2000 };

function useClosures(): void {
  objectAccelerator.wrap = undefined;
  invokerAccelerator.wrap = undefined;
}

/** Records each attempt to make code. */
function watchCode(make: FunctionConstructor = Function): string[] {
  const bodies: string[] = [];
  const construct = (_: unknown, parts: string[]) => {
    bodies.push(parts.join());
    return new make(...parts);
  };
  vi.stubGlobal("Function", new Proxy(Function, { construct }));
  return bodies;
}

afterEach(() => {
  useClosures();
  vi.unstubAllGlobals();
});

class Box {
  get a(): string {
    return "3";
  }
}

const key = fc.constantFrom("a", "b", "0", "", "constructor", "toString", "__proto__", '"]; `${\n');
const leaves: Type[] = [t.int, t.number, t.string, t.boolean, t.unknown, t.int.default(4), t.string.optional()];

/** Builds a type anew on each call, since a type keeps the converter that was compiled for it. */
const { makeType } = fc.letrec<{ makeType: () => Type }>((tie) => ({
  makeType: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...leaves).map((leaf) => () => leaf),
    fc.tuple(fc.array(fc.tuple(key, tie("makeType")), { maxLength: 3 }), fc.nat(7)).map(([fields, form]) => () => {
      const written = Object.fromEntries(fields.map(([name, make]) => [name, make()]));
      const object = t.object(written);
      const forms = [t.object(written, { class: Box }), t.union([object, t.int]), object.validate(validators.notEmpty)];
      return forms[form] ?? object;
    }),
  ),
}));

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom<unknown>(1, "2", "2.5", "x", NaN, true, null, undefined, '{"a":"1"}', [], new Box()),
    fc.dictionary(key, tie("value"), { maxKeys: 4 }),
    fc.dictionary(key, tie("value"), { maxKeys: 2 }).map((fields) => new Map(Object.entries(fields))),
  ),
}));

const options = fc.record(
  { mode: fc.constantFrom("safe", "strict", "json", "loose"), missing: fc.constant("zero") },
  { requiredKeys: [] },
);

function onBothPaths(work: () => unknown): void {
  useClosures();
  const expected = work();
  installAccelerators(0);
  // Vitest's strict comparison takes a key named "constructor" for the class.
  deepStrictEqual(work(), expected);
}

/** All that a caller can tell of a result, the order of keys and whether it is the input itself included. */
function observe(result: { ok: true; value: unknown } | { ok: false; error: unknown }, input: unknown): unknown {
  if (result.ok) return [result.value, JSON.stringify(result.value), Object.is(result.value, input)];
  return [String(result.error), { ...(result.error as Error) }];
}

it("converts with generated code as with closures", () => {
  const bodies = watchCode();
  fc.assert(
    fc.property(makeType, fc.array(value, { minLength: 5 }), options, (make, inputs, how) =>
      onBothPaths(() => {
        const type = make();
        return inputs.map((input) => observe(tryConvert(input, type, how), input));
      }),
    ),
    run,
  );
  expect(bodies.length).toBeGreaterThan(500);
});

it("calls with generated code as with closures", () => {
  const bodies = watchCode();
  const last = fc.constantFrom<Type[]>([], [], [t.rest(t.int)], [t.context]);
  const calls = fc.array(fc.array(value, { maxLength: 3 }), { minLength: 5 });
  function echo(this: unknown, ...args: unknown[]): unknown {
    return [this, args];
  }
  const attempt = (work: () => unknown) => {
    try {
      return { ok: true as const, value: work() };
    } catch (error) {
      return { ok: false as const, error };
    }
  };
  fc.assert(
    fc.property(fc.array(makeType, { maxLength: 2 }), last, calls, options, (makers, end, lists, how) =>
      onBothPaths(() => {
        const callable = reflect(echo, [...makers.map((make) => make()), ...end], how);
        const registry = createRegistry().register("f", callable);
        return lists.flatMap((args) =>
          [
            registry.tryCall("f", ...args),
            attempt(() => registry.call("f", ...args)),
            attempt(() => callable.apply("self", args)),
            attempt(() => callable.bindArguments(...args)),
          ].map((result) => observe(result, args)),
        );
      }),
    ),
    { ...run, numRuns: 500 },
  );
  expect(bodies.length).toBeGreaterThan(500);
});

it("generates only for what is used often, and writes no key or name into the code", () => {
  const bodies = watchCode();
  installAccelerators();
  const callable = reflect((user) => user.secretKey, [t.object({ secretKey: t.int })], { names: ["secretParameter"] });
  const { call } = createRegistry().register("secretName", callable);
  for (let turn = 0; turn < USES_BEFORE_GENERATING; turn++) call("secretName", { secretKey: "1" });
  expect(bodies).toEqual([]);
  for (let turn = 0; turn < 3; turn++) expect(call("secretName", { secretKey: "2" })).toBe(2);
  expect(bodies).toHaveLength(2);
  expect(bodies.join()).not.toContain("secret");
});

it("tries once where making code is forbidden, and goes on with closures", async () => {
  vi.resetModules();
  const { reflect, t } = await import("../../shared/node.js");
  const bodies = watchCode(
    class {
      constructor() {
        throw new EvalError("forbidden");
      }
    } as never,
  );
  const callable = reflect((user) => user.id, [t.object({ id: t.int })]);
  for (let turn = 0; turn < 2 * USES_BEFORE_GENERATING; turn++) expect(callable({ id: `${turn}` })).toBe(turn);
  expect(bodies).toHaveLength(1);
});
