import {
  assign,
  CallsightError,
  type ConvertOptions,
  converter,
  convertOr,
  createRegistry,
  reflect,
  selfConverting,
  type Type,
  t,
  tryConvert,
  validators,
} from "callsight";
import fc from "fast-check";
import { expect, it } from "vitest";
import { z } from "zod";
import { followReference, judgeCall, judgeValue, type Shape, shapeOf } from "../../shared/analysis.js";
import { object, tuple, union } from "./shapes.js";

const run = { seed: 20240229, numRuns: 3000 };
const key = fc.constantFrom("a", "A", "b", "1");

const scalars: Type[] = [
  t.string,
  t.number,
  t.int,
  t.uint8,
  t.float32,
  t.int64,
  t.boolean,
  t.date,
  t.duration,
  t.bytes,
];

class Box {}

const { type } = fc.letrec<{ type: Type }>((tie) => ({
  type: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom<Type>(...scalars, t.unknown, t.enum(["x", 2]), t.literal("300"), t.int.default(4)),
    tie("type").chain((inner) =>
      fc.constantFrom<Type>(
        t.array(inner),
        t.set(inner),
        t.record(inner),
        t.map(t.int, inner),
        t.lazy(() => inner),
      ),
    ),
    tie("type").chain((inner) => fc.constantFrom<Type>(inner.optional(), inner.nullable())),
    tie("type").chain((inner) =>
      fc.constantFrom<Type>(
        inner.validate(validators.notEmpty),
        inner.validate(validators.maxLength(1) as never),
        inner.named("Named"),
        t.object({ a: inner.alias("b") }),
        t.object({ a: inner }, { class: Box }),
      ),
    ),
    fc.array(tie("type"), { maxLength: 2 }).chain((parts) => fc.constantFrom<Type>(t.tuple(parts), t.union(parts))),
    fc.dictionary(key, tie("type"), { maxKeys: 2 }).map((fields) => t.object(fields)),
  ),
}));

const primitive = fc.constantFrom<unknown>(
  ...[0, 1, 2, -1, 2.5, 300, NaN, 1e300, 2n, true, false, null, undefined],
  ...["", "x", "2", "2.5", "on", "1,2", "5s", "2024-01-02", "[1]", '{"a":1}'],
);

function nested(leaf: fc.Arbitrary<unknown>): fc.Arbitrary<unknown> {
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      leaf,
      fc.array(tie("value"), { maxLength: 2 }),
      fc.dictionary(key, tie("value"), { maxKeys: 2, noNullPrototype: true }),
    ),
  })).value;
}

const constant = nested(primitive);
const value = nested(
  fc.oneof(primitive, fc.constantFrom(new Date(2), new Uint8Array([120]), new Set([1]), new Map([["a", 1]]))),
);

const options: fc.Arbitrary<ConvertOptions> = fc.record(
  {
    mode: fc.constantFrom("safe", "strict", "json", "loose"),
    separator: fc.constant(","),
    unknownKeys: fc.constantFrom("keep", "error"),
    keys: fc.constant("ignore-case"),
  },
  { requiredKeys: [] },
);

/** A shape that the value has, with as much forgotten as `choose` decides. */
function widen(item: unknown, choose: () => number): Shape {
  const exact = shapeOf(item);
  const choice = choose();
  const part = (each: unknown): Shape => widen(each, choose);
  if (choice === 0) return union(shapeOf(null), exact);
  if (Array.isArray(item))
    return choice > 2 ? tuple(...item.map(part)) : { kind: "array", element: union(...item.map(part)) };
  if (exact.kind === "object") {
    const entries = Object.entries(item as object).slice(choice === 1 ? 1 : 0);
    return object(
      Object.fromEntries(entries.map(([name, each]) => [choose() ? name : `${name}?`, part(each)])),
      choice > 2,
    );
  }
  return exact.kind !== "constant" || item == null || choice === 1
    ? exact
    : { kind: "primitive", name: typeof item as "string" };
}

it("converts twice as it does once, and leaves the input alone", () => {
  fc.assert(
    fc.property(value, type, options, (input, target, how) => {
      const before = structuredClone(input);
      const once = tryConvert(input, target, how);
      expect(input).toEqual(before);
      if (once.ok) expect(tryConvert(once.value, target, how)).toEqual(once);
    }),
    run,
  );
});

it("holds to the same with a schema and a converter in the type", () => {
  const converters = [converter(t.int, (item) => (Array.isArray(item) ? item.length : undefined)), selfConverting];
  const schema = z.union([z.boolean(), z.string().trim()]);
  fc.assert(
    fc.property(value, type, options, (input, inner, how) => {
      const target = t.union([t.array(schema), t.record(t.int), inner]);
      const before = structuredClone(input);
      const once = tryConvert(input, target, { ...how, converters });
      expect(input).toEqual(before);
      if (once.ok) expect(tryConvert(once.value, target, { ...how, converters })).toEqual(once);
    }),
    run,
  );
});

it("falls back exactly where conversion fails", () => {
  const fallback = Symbol();
  fc.assert(
    fc.property(value, type, options, (input, target, how) => {
      const result = tryConvert(input, target, how);
      expect(convertOr(input, target, fallback, how)).toEqual(result.ok ? result.value : fallback);
    }),
    run,
  );
});

it("assigns wholly or not at all, twice as once, and leaves the source alone", () => {
  const keyed = fc.dictionary(key, value, { maxKeys: 3, noNullPrototype: true });
  const fields = fc.dictionary(key, type, { maxKeys: 2 }).map((each): Type => t.object(each));
  fc.assert(
    fc.property(keyed, keyed, fc.option(fields, { nil: undefined, freq: 2 }), options, (start, source, wanted, how) => {
      const [target, before] = [structuredClone(start), structuredClone(source)];
      try {
        assign(target, source, wanted, how);
      } catch (error) {
        expect(error).toBeInstanceOf(CallsightError);
        expect(target).toEqual(start);
        return;
      } finally {
        expect(source).toEqual(before);
      }
      if (wanted) expect(assign({ ...target }, source, wanted, how)).toEqual(target);
    }),
    run,
  );
});

it("judges a call on constants as the registry treats it, in the same words", () => {
  fc.assert(
    fc.property(fc.array(constant, { maxLength: 2 }), fc.array(type, { maxLength: 2 }), options, (args, types, how) => {
      const parameters = types.map((each) => ({ name: undefined, type: each }));
      const { verdict, problems } = judgeCall("f", parameters, { known: args.map(shapeOf), open: false }, how);
      let message: string | undefined;
      try {
        createRegistry(how)
          .register(
            "f",
            reflect(() => {}, types),
          )
          .call("f", ...args);
      } catch (error) {
        message = (error as Error).message;
      }
      expect(verdict).toBe(message ? "never" : "always");
      expect(problems.find(({ code }) => code !== "unknown-property")?.message).toBe(message);
    }),
    run,
  );
});

it("never contradicts a value of the shape that it judges", () => {
  fc.assert(
    fc.property(value, type, options, fc.infiniteStream(fc.nat(5)), (input, target, how, choices) => {
      const { verdict } = judgeValue(
        widen(input, () => choices.next().value),
        target,
        how,
      );
      expect(verdict).not.toBe(tryConvert(input, target, how).ok ? "never" : "always");
    }),
    { ...run, numRuns: 10_000 },
  );
});

it("follows a reference to a constant as the registry resolves it", () => {
  const option = fc.constantFrom("...", "index=0", "index=a,1", "index", "", "nope");
  fc.assert(
    fc.property(constant, fc.array(option, { minLength: 1, maxLength: 2 }), (provided, written) => {
      const text = `v:${written.join(";")}`;
      const scope = { argument: () => shapeOf(provided), argumentNames: () => ["v"], optionNames: () => [] };
      const { values, problem } = followReference(text, scope);
      const registry = createRegistry().register("list", Array.of).provide("v", provided);
      if (problem) expect(() => registry.callWith("list", text)).toThrow(problem.message);
      else expect(registry.callWith<unknown[]>("list", text).map(shapeOf)).toEqual(values.known);
    }),
    run,
  );
});

it("makes a value or a coded error of any text", () => {
  const piece = fc.constantFrom(
    ..."0 1 12 2024 9999999999 - + . , : _ e 0x T W P Z h ms Jan Mon PM / [ ]".split(" "),
    " ",
  );
  fc.assert(
    fc.property(fc.string({ unit: piece }), fc.constantFrom(...scalars), options, (text, target, how) => {
      const result = tryConvert(text, target, how);
      if (result.ok) expect(String(result.value)).not.toMatch(/^(NaN|-?Infinity|Invalid Date)$/);
      else expect(result.error).toBeInstanceOf(CallsightError);
    }),
    run,
  );
});
