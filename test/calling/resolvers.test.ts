import { createRegistry, inject, receiver, reflect, resolve, t } from "callsight";
import { describe, expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

class User {
  constructor(readonly id: number) {}
  greet(word: string) {
    return `${word} ${this.id}`;
  }
}
class Store {}

const list = (...values: unknown[]) => values;
const user = t.instance(User);
const find = (id: number) => (id < 10 ? new User(id) : undefined);
const store = new Store();
const resolvers = [resolve(User, t.int, find), inject(Store, () => store)];

describe("resolvers", () => {
  it("each see their own argument, and injection consumes none", () => {
    const callable = reflect(list, [user, t.instance(Store), t.string, t.rest(user)], { resolvers });
    expect(callable("1", 2, 3, "4")).toStrictEqual([new User(1), store, "2", new User(3), new User(4)]);
    expect(callable.parameters.map(({ type }) => type.kind)).toEqual(["int", "string", "rest"]);
    expect(failureOf(() => callable("x", "")).path).toEqual([0]);
    expect(failureOf(() => callable(1, "", 2, 11))).toMatchObject({ code: "argument-type", path: [3], received: 11 });
  });

  it("respect optional, nullable, default and validated parameters", () => {
    const guest = new User(0);
    const callable = reflect(list, [user.nullable(), user.optional(), user.default(guest)], { resolvers });
    expect(callable(null)).toEqual([null, undefined, guest]);
    expect(callable(11, 11, 2)).toEqual([null, undefined, new User(2)]);
    const even = reflect(list, [user.validate(({ id }) => id % 2 === 0 || "an even user")], { resolvers });
    expect(even(2)).toEqual([new User(2)]);
    expect(failureOf(() => even(1)).message).toContain("an even user");
  });

  it("match a type, or any type of the same name, and the first wins", () => {
    const point = () => t.object({ x: t.int }).named("Point");
    const own = [resolve(point(), t.int, (x) => ({ x })), resolve(point(), t.int, () => ({ x: -1 }))];
    const callable = reflect(list, [point().doc("Where."), t.object({ x: t.int })], { resolvers: own });
    expect(callable("1", { x: "2" })).toEqual([{ x: 1 }, { x: 2 }]);
  });

  it("supply the receiver of a method that is called without one", () => {
    const greet = reflect(User.prototype.greet, [t.string], { resolvers: [receiver(User, () => new User(1))] });
    expect([greet("hello"), greet.call(new User(2), "hello")]).toEqual(["hello 1", "hello 2"]);
  });

  it("run one at a time with the context, and only after all arguments have bound", async () => {
    const log: unknown[] = [];
    const context = { signal: new AbortController().signal };
    const slowly = resolve(User, t.int, async (id, given) => {
      log.push(id);
      await undefined;
      log.push(given === context);
      if (id < 0) throw new RangeError("offline");
      return find(id);
    });
    const { call, tryCall } = createRegistry({ resolvers: [slowly, inject(Store, async () => store)] })
      .register("pair", reflect(list, [t.instance(Store), user, user]))
      .withContext(context);
    expect(failureOf(() => call("pair", 1, "x")).path).toEqual([1]);
    expect(await call("pair", 1, 2)).toStrictEqual([store, new User(1), new User(2)]);
    expect(await tryCall("pair", 11, 2)).toMatchObject({ badCall: true, error: { path: [0] } });
    expect(await tryCall("pair", -1, 2)).toMatchObject({ badCall: false, error: expect.any(RangeError) });
    expect(log).toEqual([1, true, 2, true, 11, true, -1, true]);
  });

  it("are checked where they are made", () => {
    const bad = 1 as never;
    for (const make of [
      () => resolve(bad, t.int, find),
      () => resolve(User, bad, find),
      () => inject(User, bad),
      () => receiver(bad, bad),
    ]) {
      expect(failureOf(make).code).toBe("invalid-definition");
    }
  });
});
