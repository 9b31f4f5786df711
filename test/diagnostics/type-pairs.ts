import fc from "fast-check";

/** The named types that generated ones refer to. They stand on one line, so that a pair's line is easy to find. */
export const declarations = [
  "enum Level { Low, High }",
  "enum Rank { First = 1, Second }",
  'enum Letter { A = "a", B = "b" }',
  "interface Point { a: number; b: number }",
  "interface Labelled extends Point { c: string }",
  "interface Settings { a?: number; b?: string }",
  "interface Chain { a: number; next?: Chain }",
  "interface Box<Value> { a: Value }",
  "interface Names extends Array<string> { a: number }",
  "class Base { a = 1; b = 2 }",
  "class Derived extends Base { run() {} }",
  "class Secret { a = 1; private b = 2 }",
  "class Stamp extends Date {}",
  "class Bag extends Set<string> {}",
].join(" ");

/** The members of a family are close enough to each other that many of their pairs are assignable. */
const families = [
  ["string", '"a"', '"b"', "Letter", "Letter.A", "Uppercase<string>", "string & { brand: 1 }", "keyof Point"],
  ["number", "0", "1", "7", "Level", "Level.High", "Rank", "number & { brand?: 1 }"],
  ["boolean", "true", "false", "bigint", "1n", "symbol"],
  ["null", "undefined", "void", "unknown", "any", "never", "object", "{}"],
  ["Point", "Labelled", "Settings", "Chain", "Base", "Derived", "Secret", "Partial<Point>", "Point & Settings"],
  ["Bag", "Set<string>", "ReadonlySet<unknown>", "Map<string, string>", "Record<string, unknown>"],
  ["Date", "Stamp", "RegExp", "Uint8Array", "Error", "{ getTime(): number }", "{ toString(): string }"],
  ["string", "Names", "string[]", "[]", "{ length: number }", "{ length: 0 }", "ArrayLike<string>", "Iterable<string>"],
  ["() => void", "(a: number) => string", "Function", "typeof Base", "{ (): void; a: number }", "{ name: string }"],
];

/** Each form makes a type from two others, written `X` and `Y`. Forms of one group are likewise close to each other. */
const forms = [
  ["X", "X | Y", "X | undefined", "X | null", "X | Y | undefined", "X & Y"],
  ["{ a: X }", "{ a?: X }", "{ a: X; b: Y }", "{ a: X; b?: Y }", "{ a: X } & { b: Y }", "Box<X>", "Record<string, X>"],
  ["Record<string, X>", "Record<number, X>", 'Record<"a" | "b", X>', "{ a: X; b: Y }", "X[]", "Record<string, any>"],
  ['{ c: "a"; a: X } | { c: "b"; a: Y }', '{ c: "a"; a: X }', '{ c: "a" | "b"; a: X }', "{ a: X } | { b: Y }"],
  ["X[]", "readonly X[]", "[X]", "[X, Y]", "[X, Y?]", "[X, ...Y[]]", "(X | Y)[]", "{ 0: X }", "X[] & { a?: Y }"],
  ["Set<X>", "ReadonlySet<X>", "Map<X, Y>", "ReadonlyMap<X, Y>", "Iterable<X>", "{ size: number }"],
  ["Promise<X>", "PromiseLike<X>", "X | Promise<X>"],
  ["() => X", "(a: Y) => X", "new () => X"],
];

export interface Pair {
  source: string;
  target: string;
}

function pairsFrom(choices: string[]) {
  const choice = fc.constantFrom(...choices);
  return fc.oneof(
    fc.record({ source: choice, target: choice }),
    choice.map((both) => ({ source: both, target: both })),
  );
}

function fill(form: string, x: string, y: string) {
  return form.replace(/\b[XY]\b/g, (name) => `(${name === "X" ? x : y})`);
}

/** Two unrelated types nearly always differ at the top, so most pairs are built side by side from related parts. */
function pairsOfDepth(depth: number): fc.Arbitrary<Pair> {
  const leaves = fc.oneof(...[...families, families.flat()].map(pairsFrom));
  if (depth === 0) return leaves;
  const part = pairsOfDepth(depth - 1);
  const built = fc.tuple(fc.oneof(...[...forms, forms.flat()].map(pairsFrom)), part, part).map(([form, x, y]) => ({
    source: fill(form.source, x.source, y.source),
    target: fill(form.target, x.target, y.target),
  }));
  return fc.oneof(leaves, built, built);
}

/** Distinct pairs of different types, written as TypeScript. */
export function samplePairs(seed: number, count: number): Pair[] {
  const pairs = pairsOfDepth(2).filter(({ source, target }) => source !== target);
  const selector = (pair: Pair) => JSON.stringify(pair);
  const list = fc.uniqueArray(pairs, { minLength: count, maxLength: count, selector });
  return fc.sample(fc.noBias(list), { seed, numRuns: 1 }).flat();
}
