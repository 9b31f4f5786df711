import { expect, test } from "vitest";
import { node, project } from "./support.js";

const prelude = `
import assert from "node:assert/strict";
import { type Context, convert, createRegistry, type duration, type int, type int64, reflect, typeOf, type uint8 } from "callsight";
const refuses = (work: () => unknown, code = "argument-type") => assert.throws(work, { code });
`;

function expectToRun(main: string, files = {}) {
  const { root } = project({ ...files, "main.ts": `${prelude}${main}\nconsole.log("done");` });
  expect(node(root, "--import", "callsight/register", "main.ts")).toEqual({ stdout: "done", stderr: "", status: 0 });
}

test("parameters keep their names, defaults, options and rest", () => {
  expectToRun(`
    /**
     * Schedules a job.
     * @param size How big it is.
     */
    function plan(size: uint8, wait: duration = 5, note?: string, ...ids: int64[]): int { return [size, wait, note, ids] as never; }
    const callable = reflect(plan);
    assert.deepEqual(callable("7"), [7, 5, undefined, []]);
    assert.deepEqual(callable(7, "1s", 3, "8", 9), [7, 1000, "3", [8n, 9n]]);
    assert.deepEqual(callable.parameters.map(({ name, optional, rest }) => [name, optional, rest]),
      [["size", false, false], ["wait", true, false], ["note", true, false], ["ids", false, true]]);
    assert.equal(callable.doc, "Schedules a job.");
    refuses(() => callable(256));
    refuses(() => callable(), "argument-count");
    refuses(() => reflect(plan, { mode: "strict" },)("7"));
    const registry = createRegistry().register("who", reflect((n: int, context: Context) => [n, context.user]));
    assert.deepEqual(registry.withContext({ user: "Ada" }).call("who", "1"), [1, "Ada"]);
  `);
});

test("interfaces, enums, unions, tuples, generics and recursion", () => {
  expectToRun(
    `
    import type { Page, Tree } from "./model";
    import { Colour, Level } from "./model.js";
    assert.deepEqual(convert({ items: ["1"], next: null }, typeOf<Page<int>>()), { items: [1], next: null });
    assert.deepEqual(convert({ size: "1", children: [{ size: "2" }] }, typeOf<Tree>()), { size: 1, children: [{ size: 2 }] });
    assert.deepEqual(convert(["red", "1", "yes"], typeOf<[Colour, Level, boolean?]>()), [Colour.Red, Level.High, true]);
    refuses(() => convert("green", typeOf<Colour>()));
    assert.equal(convert("2", typeOf<boolean | number>()), 2);
    assert.deepEqual(convert({ a: ["1"] }, typeOf<Record<string, ReadonlySet<number>>>()), { a: new Set([1]) });
    assert.deepEqual(convert({ a: "2024-01-02" }, typeOf<Map<string, Date>>()), new Map([["a", new Date("2024-01-02")]]));
    assert.deepEqual(convert({ kind: "b", n: "1" }, typeOf<{ kind: "a" } | ({ kind: "b" } & Partial<{ n: number }>)>()), { kind: "b", n: 1 });
    const first = <T,>(items: T[]) => items[0];
    assert.equal(reflect(first<int>)(["3"]), 3);
  `,
    {
      "model.ts": `
        export interface Page<Item> { items: readonly Item[]; next: string | null }
        export interface Tree { size: number; children?: Tree[] }
        export enum Colour { Red = "red", Blue = "blue" }
        export enum Level { Low, High }`,
    },
  );
});

test("doc tags give defaults, aliases and validators, and their text stays text", () => {
  expectToRun(`
    interface User {
      /**
       * A "name" with \${nothing} \\\` special.
       * @alias user_name
       * @validate minLength=3
       */
      name: string;
      /** @default 3 */
      retries?: int;
      /** @default 1h */
      timeout: duration;
      /** @default ["2024-01-02"] */
      days: Date[];
      "odd key"?: string;
    }
    const user = typeOf<User>();
    assert.deepEqual(convert({ user_name: "Ada" }, user), { name: "Ada", retries: 3, timeout: 3_600_000, days: [new Date("2024-01-02")] });
    refuses(() => convert({ name: "Al" }, user));
  `);
});

test("classes are found wherever they are declared", () => {
  expectToRun(
    `
    import type { Database, Point } from "./classes";
    import * as classes from "./classes";
    const early = reflect((late: Late) => late);
    class Late { name = "late"; }
    assert.ok(early({}) instanceof Late);
    assert.equal(reflect((point: Point) => point.sum())({ x: "1", y: "2" }), 3);
    const query = reflect((database: Database, at: URL) => database.url + at.host);
    assert.equal(query(new classes.Database("db:"), new URL("file://host/")), "db:host");
    refuses(() => query({ url: "db:" }, new URL("file://host/")));
  `,
    {
      "classes.ts": `
        export class Point { x = 0; y = 0; sum() { return this.x + this.y; } }
        export class Database { constructor(readonly url: string) {} }`,
    },
  );
});

test("JSDoc types serve in JavaScript", () => {
  const { root } = project({
    "main.js": `
      import { reflect as typed } from "callsight";
      /** @param {number} a @param {number} [b] */
      function add(a, b = 1) { return a + b; }
      console.log(typed(add)("2"));`,
  });
  expect(node(root, "--import", "callsight/register", "main.js").stdout).toBe("3");
});

test("a type without a run-time form stops the program at its place", () => {
  const { root } = project({
    "main.ts": `import { reflect } from "callsight";\nreflect((job: { done: () => void }) => job);`,
  });
  const { stderr, status } = node(root, "--import", "callsight/register", "main.ts");
  expect(status).toBe(1);
  expect(stderr).toContain("main.ts:2:1: unreflectable-type: cannot reflect job.done: () => void is a function");
});

test("a stack points at the source's line and column", () => {
  const { root } = project({
    "main.ts": `import { reflect } from "callsight";\nreflect((n: number) => n); throw new Error("here");`,
  });
  expect(node(root, "--import", "callsight/register", "main.ts").stderr).toContain("main.ts:2:34");
});

test("callsight run applies the build step by itself", () => {
  const { root } = project({
    "main.ts": `import { createRegistry, type int, reflect } from "callsight";
      const registry = createRegistry().register("add", reflect((a: int, b: int) => registry.call<number>("sum", a, b)));
      export { registry };`,
    "sum.ts": `import { registry } from "./main"; registry.register("sum", (a: number, b: number) => a + b);`,
  });
  expect(node(root, "node_modules/callsight/dist/server/cli/main.js", "run", "add", "1", "2").stdout).toBe("3");
});

test("a bound method keeps the names and types of the parameters that are left", () => {
  expectToRun(`
    class Counter { total = 1; add(this: Counter, step: int, times: uint8) { return this.total + step * times; } }
    const counter = new Counter();
    const add = reflect(counter.add.bind(counter));
    assert.deepEqual(add.parameters.map(({ name }) => name), ["step", "times"]);
    assert.equal(add("2", "3"), 7);
    const twice = reflect(counter.add.bind(counter, 2));
    assert.deepEqual(twice.parameters.map(({ name }) => name), ["times"]);
    refuses(() => twice(256));
  `);
});

test("a wrapper that erases the parameters stops the build, with the remedy", () => {
  const { root } = project({
    "main.ts": `${prelude}const logged = (fn: Function) => (...args: any[]) => fn(...args);\nreflect(logged((a: int) => a));`,
  });
  const { status, stderr } = node(root, "--import", "callsight/register", "main.ts");
  expect(status).not.toBe(0);
  expect(stderr).toContain("give it the parameters of the function that it wraps");
});

test("a service converts by the signatures of its public methods", () => {
  expectToRun(
    `
    import { t } from "callsight";
    import { Parcels } from "./parcels.js";
    const install = (into: ReturnType<typeof createRegistry>) =>
      into.registerAll("p", new Parcels(), { methods: { each: false, label: { params: [t.string] } } });
    const registry = install(createRegistry());
    assert.deepEqual(registry.names().sort(), ["p.label", "p.put", "p.weigh", "p.whose"]);
    assert.equal(registry.callJson("p.put", { item: { id: "7" } }).id, 7);
    assert.equal(registry.callJson("p.put", { item: { id: "7" } }).constructor.name, "Parcel");
    assert.equal(registry.call("p.weigh", "2"), 20);
    refuses(() => registry.call("p.weigh", 256));
    assert.equal(registry.withContext({ user: "Ada" }).call("p.whose"), "Ada");
    assert.equal(registry.list().find(({ name }) => name === "p.label")?.doc, "Prints a label.");

    const plain = createRegistry().registerAll("p", new Parcels(), { reflect: false });
    assert.deepEqual([plain.has("p.secret"), plain.call("p.put", "1")], [false, "1"]);
    const literal = createRegistry().registerAll("", { twice: (n: int) => n + n, made: reflect((n) => n, [t.int]) },);
    assert.deepEqual([literal.call("twice", "2"), literal.call("made", "2")], [4, 2]);
    assert.equal({ registerAll: (...args: unknown[]) => args.length }.registerAll("a", { b() {} }), 2);
  `,
    {
      "parcels.ts": `import type { Context, int, uint8 } from "callsight";
        export class Parcel { id: int = 0 }
        class Store<Item> {
          put(item: Item) { return item; }
          protected flush(done: () => void) {}
        }
        export class Parcels extends Store<Parcel> {
          #factor = 10;
          constructor(private readonly log = (text: string) => {}) { super(); }
          weigh = (kilos: uint8) => kilos * this.#factor;
          whose(context: Context) { return context.user; }
          /** Prints a label. */
          label(text: \`#\${string}\`) {}
          each(visit: () => void) {}
          private secret() {}
          #hidden() {}
        }`,
    },
  );
});

test.each([
  ["{ each(visit: () => void) {} }", "cannot reflect each.visit"],
  ["JSON.parse('{}')", "its type shows no public method"],
])("the service %s stops the build", (service, message) => {
  const { root } = project({ "main.ts": `${prelude}createRegistry().registerAll("s", ${service});` });
  expect(node(root, "--import", "callsight/register", "main.ts").stderr).toContain(message);
});

test("tags of JSON Schema validate, an enum keeps its names, and written types keep the function's doc", () => {
  expectToRun(`
    import { t } from "callsight";
    import { toJsonSchema } from "callsight/json-schema";
    enum Level { Low, High }
    interface Form {
      /** @minimum 1 @maximum 5 */
      stars: int;
      /** @format email */
      to?: string;
      /** @pattern ^[a-z]{1,2} [a-z]$ */
      code?: string;
      /** @minItems 1 */
      tags?: string[];
      /** @minimum one word @format prose */
      note?: string;
      level?: Level;
    }
    const form = typeOf<Form>();
    convert({ stars: "5", to: "a@b.cd", code: "ab c", tags: ["a"], note: "" }, form);
    for (const bad of [{ stars: 0 }, { stars: 6 }, { to: "a" }, { code: "a" }, { tags: [] }]) refuses(() => convert({ stars: 1, ...bad }, form));
    const { stars, level } = toJsonSchema(form).properties as any;
    assert.deepEqual([stars.minimum, stars.maximum, level.description], [1, 5, "0 = Low, 1 = High"]);

    class Shop {
      /** Finds a book. */
      find(id: number) {}
    }
    const shop = new Shop();
    assert.equal(reflect(shop.find.bind(shop), [t.int]).doc, "Finds a book.");
    assert.equal(reflect(Shop.prototype.find, [t.int], { doc: "Mine." }).doc, "Mine.");
  `);
});
