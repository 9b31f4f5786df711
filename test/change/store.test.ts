import { describe, expect, test, vi } from "vitest";
import { Contributions } from "../../server/analysis/store/contributions.js";
import { Memo } from "../../server/analysis/store/memo.js";
import { haveSameItems, Query } from "../../server/analysis/store/query.js";
import { Facts, Store } from "../../server/analysis/store/store.js";

/** A store with numbers by name as its inputs. */
function inputs() {
  const store = new Store();
  const facts = new Facts<string>(store, true);
  const values = new Map<string, number>();
  function get(key: string) {
    facts.read(key);
    return values.get(key) ?? 0;
  }
  function set(key: string, value: number) {
    values.set(key, value);
    facts.change(key);
  }
  return { store, get, set };
}

describe("a store", () => {
  test("outdates a result only when something that it read changes", () => {
    const { store, get, set } = inputs();
    const [a, b] = [store.track(() => get("a")), store.track(() => get("b"))];
    set("b", 1);
    expect([store.isCurrent(a), store.isCurrent(b)]).toEqual([true, false]);
    set("a", 1);
    expect(store.isCurrent(a)).toBe(false);
  });

  test("passes the reads of inner work outwards only if its result is used", () => {
    const { store, get, set } = inputs();
    const ignoring = store.track(() => store.track(() => get("a")));
    const using = store.track(() => store.use(store.track(() => get("a"))));
    set("a", 1);
    expect([store.isCurrent(ignoring), store.isCurrent(using)]).toEqual([true, false]);
  });

  test("passes outwards what was read before an error", () => {
    const { store, get, set } = inputs();
    const catching = store.track(() => expect(() => store.track(() => "".repeat(get("a") - 1))).toThrow());
    set("a", 1);
    expect(store.isCurrent(catching)).toBe(false);
  });
});

describe("a memo", () => {
  test("keeps a result until its input changes, and a reader of the kept result rests on that input", () => {
    const { store, get, set } = inputs();
    const [memo, subject, compute] = [new Memo<object, number>(store), {}, vi.fn(() => get("a"))];
    memo.get(subject, compute);
    const reader = store.track(() => memo.get(subject, compute));
    expect(compute).toHaveBeenCalledTimes(1);
    set("a", 1);
    expect(store.isCurrent(reader)).toBe(false);
    expect(memo.get(subject, compute)).toBe(1);
  });

  test("outdates together the results that were worked out together", () => {
    const { store, get, set } = inputs();
    const [memo, subjects] = [new Memo<object, number>(store), [{}, {}]];
    const kept = () => subjects.map((subject) => memo.find(subject)?.result);
    memo.fill(subjects, () => [get("a"), 7]);
    expect(kept()).toEqual([0, 7]);
    set("a", 1);
    expect(kept()).toEqual([undefined, undefined]);
  });
});

describe("a query", () => {
  test("outdates its readers only when its answer differs", () => {
    const { store, get, set } = inputs();
    const isLarge = new Query(store, () => get("a") > 9);
    const describeSize = vi.fn(() => (isLarge.get() ? "large" : "small"));
    const size = new Query(store, describeSize);
    const reader = store.track(() => size.get());
    set("a", 1);
    expect(store.isCurrent(reader)).toBe(true);
    expect(describeSize).toHaveBeenCalledTimes(1);
    set("a", 10);
    expect(store.isCurrent(reader)).toBe(false);
    expect(size.get()).toBe("large");
  });

  test("gives the same object for an answer that is alike", () => {
    const { store, get, set } = inputs();
    const query = new Query<readonly boolean[]>(store, () => [get("a") > 9], haveSameItems);
    const first = query.get();
    set("a", 1);
    expect(query.get()).toBe(first);
  });

  test("rests on what its latest run read, even if that run gave the same answer", () => {
    const { store, get, set } = inputs();
    const query = new Query(store, () => (get("switch") ? get("b") : get("a")));
    const reader = store.track(() => query.get());
    set("switch", 1);
    expect(store.isCurrent(reader)).toBe(true);
    set("b", 1);
    expect(store.isCurrent(reader)).toBe(false);
  });

  test("follows contributions, which change while no input does", () => {
    const store = new Store();
    const lists = new Contributions<string, number>(store);
    const count = new Query(store, () => lists.get("a").length);
    expect(count.get()).toBe(0);
    lists.set("one.ts", [["a", 1]]);
    expect(count.get()).toBe(1);
  });
});

describe("contributions", () => {
  test("are joined by key, and replaced by file", () => {
    const lists = new Contributions<string, number>(new Store());
    lists.set("one.ts", [["a", 1]]);
    lists.set("two.ts", [["a", 2]]);
    expect(lists.get("a")).toEqual([1, 2]);
    lists.set("one.ts", [["b", 3]]);
    expect([lists.get("a"), lists.get("b")]).toEqual([[2], [3]]);
    lists.set("two.ts", []);
    expect([...lists.keys()]).toEqual(["b"]);
  });

  test("outdate the readers of a changed key, and those of the keys only when one comes or goes", () => {
    const store = new Store();
    const lists = new Contributions<string, number>(store);
    lists.set("one.ts", [["a", 1]]);
    const readers = [() => lists.get("a"), () => lists.get("b"), () => [...lists.keys()]].map((read) =>
      store.track<unknown>(read),
    );
    const current = () => readers.map((reader) => store.isCurrent(reader));
    lists.set("one.ts", [["a", 2]]);
    expect(current()).toEqual([false, true, true]);
    lists.set("two.ts", [["b", 3]]);
    expect(current()).toEqual([false, false, false]);
  });

  test("do not change when an item is replaced by one with the same marks", () => {
    const store = new Store();
    const lists = new Contributions<string, { id: number }>(store, ({ id }) => [id]);
    lists.set("one.ts", [["a", { id: 1 }]]);
    const reader = store.track(() => lists.get("a"));
    lists.set("one.ts", [["a", { id: 1 }]]);
    expect(store.isCurrent(reader)).toBe(true);
    lists.set("one.ts", [["a", { id: 2 }]]);
    expect(store.isCurrent(reader)).toBe(false);
  });
});
