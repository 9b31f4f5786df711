import { createRegistry, createTree, type Invocation, type Middleware, receiver, reflect, t } from "callsight";
import { describe, expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

const add = reflect((a, b) => a + b, [t.int, t.int]);
const later: Middleware = async (_call, next) => next();
const denial = new Error("denied");
const deny: Middleware = () => {
  throw denial;
};
const recording =
  (calls: Invocation[]): Middleware =>
  (call, next) => {
    calls.push(call);
    return next();
  };

describe("a registry's middleware", () => {
  it("wraps every way of calling once, also in a view that is older than it", () => {
    const calls: Invocation[] = [];
    const registry = createRegistry().register("add", add, { doc: "Adds." }).provide("xs", [1, "2"]);
    const context = { user: "Ada" };
    const view = registry.withContext(context);
    const listed = registry.list();
    registry.use(recording(calls));
    expect([
      view.call("add", 1, "2"),
      view.tryCall("add", 1, "2"),
      view.callAs(t.string, "add", 1, "2"),
      view.callJson("add", '[1, "2"]'),
      view.tryCallJson("add", { b: "2", a: 1 }),
      view.callWith("add", "xs:..."),
    ]).toEqual([3, { ok: true, value: 3 }, "3", 3, { ok: true, value: 3 }, 3]);
    expect(calls).toEqual(Array(6).fill({ name: "add", args: [1, "2"], context, signature: listed[0] }));
    expect(registry.list()).toEqual(listed);
  });

  it("runs the first as the outermost, and may call next again", () => {
    const registry = createRegistry()
      .use((_call, next) => [next(), next()])
      .use((_call, next) => `<${next()}>`)
      .register(
        "f",
        reflect((context, n) => n + Object.keys(context).length, [t.context, t.int]),
      );
    expect(registry.call("f", "1")).toEqual(["<1>", "<1>"]);
  });

  it("keeps bad calls apart from other errors, through a promise too", async () => {
    const registry = createRegistry().use(later).register("add", add);
    registry.register("nested", () => add("x", 1));
    expect(await registry.tryCallJson("add", [1, 2])).toEqual({ ok: true, value: 3 });
    expect(await registry.callAs(t.string, "add", 1, 2)).toBe("3");
    expect(await registry.tryCall("add", 1, "x")).toMatchObject({ badCall: true, error: { code: "argument-type" } });
    expect(await registry.tryCallJson("nested")).toMatchObject({ badCall: false, error: { code: "argument-type" } });
    expect(await registry.use(deny).tryCall("add", 1, 2)).toEqual({ ok: false, badCall: false, error: denial });
  });

  it("has to be a function", () => {
    expect(failureOf(() => createRegistry().use({} as never)).code).toBe("invalid-definition");
    expect(failureOf(() => createTree().use({} as never)).code).toBe("invalid-definition");
  });
});

describe("a tree's middleware", () => {
  class User {
    id = 7;
    plus(n: number) {
      return this.id + n;
    }
  }
  const plus = reflect(User.prototype.plus, [t.int]);

  it("wraps methods and actions once", () => {
    const calls: Invocation[] = [];
    const tree = createTree({ resolvers: [receiver(User, () => new User())] })
      .define("User", { class: User, fetch: reflect((id) => id, [t.int]), list: () => [] })
      .method("User:add", add)
      .method("User:plus", plus, { instance: true })
      .withContext({ user: "Ada" });
    const { actions } = tree.object(User);
    tree.use(recording(calls));
    expect([
      tree.call("User:add", 1, "2"),
      tree.call("User:plus", "1"),
      tree.callOn(new User(), "User:plus", "2"),
      tree.fetch(User, "4"),
      actions.list?.(),
    ]).toEqual([3, 8, 9, 4, []]);
    expect(calls.map(({ name, signature, context }) => [name, signature.isMethod, context.user])).toEqual([
      ["User:add", false, "Ada"],
      ["User:plus", true, "Ada"],
      ["User:plus", true, "Ada"],
      ["User (fetch)", false, "Ada"],
      ["User (list)", false, "Ada"],
    ]);
    expect(failureOf(() => tree.callOn({}, "User:plus", 1)).code).toBe("argument-type");
  });

  it("refuses a call before the receiver is looked for", () => {
    const tree = createTree({ resolvers: [receiver(User, () => expect.unreachable())] })
      .use(deny)
      .define("User", { class: User })
      .method("User:plus", plus, { instance: true });
    expect(() => tree.call("User:plus", 1)).toThrow(denial);
  });
});
