import { reflect, t } from "callsight";
import { diffSignatures, equalSignatures } from "callsight/inspect";
import { expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

const add = (a: number, b = 0, ...more: number[]): number => a + b + more.length;
const sum = reflect(add, [t.int, t.int.optional(), t.rest(t.int)], { returns: t.int });

it("prints a callable as its signature", () => {
  expect(`${sum}`).toBe("add(a: int, b?: int, ...more: int[]): int");
  expect(String(reflect((_context, { id }) => id, [t.context, t.object({ id: t.int })]))).toBe(
    "anonymous(arg1: { id: int })",
  );
});

it("compares signatures by their types, and not by their names", () => {
  const renamed = reflect(add, [t.int, t.int.optional(), t.rest(t.int)], { returns: t.int, names: ["x"] });
  expect(equalSignatures(sum, renamed)).toBe(true);
  expect(diffSignatures(sum, reflect(add, [t.uint8, t.int])).map(({ message }) => message)).toEqual([
    "at parameters[0]: int became uint8",
    "at parameters[1]: int | undefined became int",
    "at parameters[2]: ...int[] was removed",
    "at returns: int became unknown",
  ]);
  expect(
    equalSignatures(
      reflect(() => 0, [t.rest(t.int)]),
      reflect(() => 0, [t.array(t.int)]),
    ),
  ).toBe(false);
  expect(failureOf(() => equalSignatures(sum, add as never)).code).toBe("invalid-definition");
});

it("tells a method by how it is written", () => {
  class Counter {
    count(): void {}
    async load(): Promise<void> {}
    *functions(): Generator<void> {}
  }
  const { count, load, functions } = Counter.prototype;
  const others = [() => String(1), async () => String(1), function named() {}, async function* () {}, count.bind({})];
  const isMethod = (fn: () => unknown): boolean => reflect(fn, []).isMethod;
  expect([count, load, functions].map(isMethod)).toEqual([true, true, true]);
  expect(others.filter(isMethod)).toEqual([]);
});
