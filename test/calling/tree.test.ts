import { createTree, receiver, reflect, t } from "callsight";
import { describe, expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

class User {
  static domain = "example.com";
  id = 0;
  name = "";
  rename(name: string) {
    this.name = name;
    return this;
  }
  static address(name: string) {
    // biome-ignore lint/complexity/noThisInStatic: the receiver is what is tested
    return `${name}@${this.domain}`;
  }
}

const withId = (id: number) => Object.assign(new User(), { id });
const shop = (options?: Parameters<typeof createTree>[0]) =>
  createTree(options)
    .method("shop/User:address", reflect(User.address, [t.string], { doc: "Its own." }))
    .define("shop/User", {
      class: User,
      type: t.object({ id: t.int.doc("The key."), name: t.string }).doc("A customer."),
      fetch: reflect(withId, [t.int]),
      list: () => [withId(1)],
    })
    .define("shop/cart/Item", { type: t.object({ count: t.int }), doc: "A line." })
    .method("shop/User:rename", reflect(User.prototype.rename, [t.string]), { instance: true, doc: "Renames." });

describe("calls through a tree", () => {
  const { call, callOn, fetch } = shop();

  it("gives a static method its class, and an instance method its instance", () => {
    const user = new User();
    expect(call("shop/User:address", 7)).toBe("7@example.com");
    expect(callOn(user, "shop/User:address", "a")).toBe("a@example.com");
    expect(callOn(user, "shop/User:rename", 12)).toBe(user);
    expect(user.name).toBe("12");
  });

  it("refuses a missing or foreign instance", () => {
    expect(failureOf(() => call("shop/User:rename", "a")).message).toBe(
      "shop/User:rename: expected an instance of shop/User, got undefined (use callOn)",
    );
    expect(failureOf(() => callOn({}, "shop/User:rename", "a")).code).toBe("argument-type");
  });

  it("has the errors of a registry", () => {
    expect(failureOf(() => call("shop/Usr:address"))).toMatchObject({
      code: "unknown-name",
      suggestion: "shop/User:address",
    });
    expect(failureOf(() => call("shop/User:address")).code).toBe("argument-count");
    expect(failureOf(() => shop({ mode: "strict" }).call("shop/User:address", 7)).code).toBe("argument-type");
  });

  it("fetches by path or class, and keeps actions apart from methods", () => {
    expect(fetch("shop/User", "3")).toStrictEqual(withId(3));
    expect(fetch(User, 4)).toStrictEqual(withId(4));
    expect(failureOf(() => fetch("shop/User", "x")).message).toMatch(/^shop\/User \(fetch\): argument 1 \(id\)/);
    expect(failureOf(() => fetch("shop/cart/Item", 1)).message).toBe('"shop/cart/Item" has no fetch action');
    expect(failureOf(() => fetch(Date, 1)).code).toBe("unknown-name");
    expect(failureOf(() => call("shop/User:fetch", 1)).code).toBe("unknown-name");
  });

  it("takes the instance from a receiver resolver", async () => {
    const user = new User();
    const tree = shop({ resolvers: [receiver(User, async () => user)] });
    expect(await tree.call("shop/User:rename", "b")).toBe(user);
    expect(tree.callOn(withId(2), "shop/User:rename", "c")).toMatchObject({ id: 2, name: "c" });
    expect(user.name).toBe("b");
  });

  it("gives its context to methods and actions", () => {
    const context = { signal: AbortSignal.abort() };
    const seen = reflect((_id, given) => given, [t.int, t.context]);
    const tree = createTree().define("A", { fetch: seen, create: seen }).method("A:b", seen).withContext(context);
    const results = [tree.call("A:b", 1), tree.fetch("A", 1), tree.object("A").actions.create?.(1)];
    for (const result of results) expect(result).toBe(context);
  });
});

describe("lookup in a tree", () => {
  const tree = shop();

  it("walks from the root, and lists what is defined", () => {
    const children = tree.object().child("shop")?.children();
    expect(children?.map(({ name }) => name)).toEqual(["User", "cart"]);
    expect(tree.objects().map(({ path }) => path)).toEqual(["shop/User", "shop/cart/Item"]);
    expect(failureOf(() => tree.object("shop/Usr")).suggestion).toBe("shop/User");
    expect([User, "shop", "shop/User:rename", Date, "sho"].map(tree.has)).toEqual([true, true, true, false, false]);
  });

  it("tells docs, fields, methods and actions", () => {
    const user = tree.object(User);
    expect([user.path, user.doc, tree.object("shop/cart/Item").doc]).toEqual(["shop/User", "A customer.", "A line."]);
    expect(user.fields()).toMatchObject([{ name: "id", doc: "The key." }, { doc: undefined }]);
    expect(user.methods()).toMatchObject([
      { name: "shop/User:address", doc: "Its own.", isMethod: false },
      { name: "shop/User:rename", doc: "Renames.", isMethod: true },
    ]);
    expect(Object.keys(user.actions)).toEqual(["fetch", "list"]);
    expect(user.actions.fetch?.parameters).toMatchObject([{ name: "id" }]);
    expect(user.actions.list?.()).toEqual([withId(1)]);
  });

  it("makes new instances from a class or a type", () => {
    expect(tree.object(User).newInstance()).toStrictEqual(new User());
    expect(tree.object("shop/cart/Item").newInstance()).toEqual({ count: 0 });
    expect(failureOf(tree.object("shop").newInstance).code).toBe("invalid-definition");
  });

  it("takes the class from the type", () => {
    const type = t.object({ id: t.int }, { class: User });
    expect(createTree().define("U", { type }).object(User).path).toBe("U");
  });
});

describe("defining a tree", () => {
  it("refuses a name twice, and keeps methods where an object is replaced", () => {
    const { define, method, call, has } = shop();
    expect(failureOf(() => define("shop/User")).code).toBe("duplicate-name");
    expect(failureOf(() => method("shop/User:rename", String)).code).toBe("duplicate-name");
    define("shop").define("shop/User", {}, { replace: true }).method("shop/User:rename", String, { replace: true });
    expect([has(User), has("shop/User:address"), call("shop/User:rename", 1)]).toEqual([false, true, "1"]);
  });

  it("refuses bad paths and definitions, and is then unchanged", () => {
    const tree = createTree();
    const attempts = [
      ...["", "/a", "a/", "a//b", "a:b"].map((path) => () => tree.define(path)),
      ...["a", ":b", "a:", "a:b:c", "a:b/c"].map((path) => () => tree.method(path, String)),
      ...[User, { fetch: 1 }, { class: 1 }, { type: 1 }, { fech: String }].map(
        (it) => () => tree.define("a", it as never),
      ),
      () => tree.method("a:b", 1 as never),
    ];
    for (const attempt of attempts) expect(failureOf(attempt).code).toBe("invalid-definition");
    expect(tree.object().children()).toEqual([]);
  });

  it.each(["__proto__", "constructor", "toString"])("treats %s as any other name", (name) => {
    const tree = createTree().define("a");
    expect([tree.has(name), tree.object().child(name), tree.object("a").method(name)]).toEqual([
      false,
      undefined,
      undefined,
    ]);
    expect(failureOf(() => tree.call(`a:${name}`)).code).toBe("unknown-name");
    expect(tree.method(`${name}/${name}:${name}`, () => 1).call(`${name}/${name}:${name}`)).toBe(1);
  });
});
