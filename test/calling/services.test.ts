import { runInNewContext } from "node:vm";
import { createRegistry, type Invocation, reflect, t } from "callsight";
import { describe, expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

class Store {
  #items = ["a", "b"];
  at(index: number) {
    return this.#items[index];
  }
  count() {
    return -1;
  }
}
class Parcels extends Store {
  label = "parcels";
  shout = (text: string) => `${this.label}: ${text}`;
  override count() {
    return 2;
  }
  get broken(): never {
    throw new Error("A getter was read.");
  }
  static open() {
    return Parcels.name;
  }
}

describe("registerAll", () => {
  it("registers own and inherited methods, bound, and nothing else", () => {
    const registry = createRegistry().registerAll("parcel", new Parcels());
    expect(registry.names()).toEqual(["parcel.shout", "parcel.count", "parcel.at"]);
    expect([registry.call("parcel.at", 1), registry.call("parcel.count")]).toEqual(["b", 2]);
    expect(registry.get("parcel.at")?.(0)).toBe("a");
  });

  it.each<[string, object, string[]]>([
    ["a plain object", { a() {}, b: 1, toString: () => "" }, ["a", "toString"]],
    ["an object without a prototype", Object.assign(Object.create(null), { a() {} }), ["a"]],
    ["a class", Parcels, ["open"]],
    ["an instance from another realm", runInNewContext("new (class { a() {} })"), ["a"]],
    ["a method that a field hides", Object.assign(new Store(), { at: 1 }), ["count"]],
  ])("finds the methods of %s", (_, service, names) => {
    expect(createRegistry().registerAll("", service).names()).toEqual(names);
  });

  it("converts by written types, under the options of the registry, the service and the method", () => {
    const methods = { at: { params: [t.int], doc: "One." }, shout: { params: [t.string], mode: "safe" } } as const;
    const { call, callJson, list } = createRegistry({ radix: "decimal" })
      .registerAll("p", new Parcels(), { methods })
      .registerAll("q", new Parcels(), { methods, mode: "strict" });
    expect(callJson("p.at", { index: "1" })).toBe("b");
    expect(failureOf(() => call("p.at", "0x1")).message).toMatch(/^p\.at: argument 1 \(index\)/);
    expect(failureOf(() => call("q.at", "1")).code).toBe("argument-type");
    expect(call("q.shout", 1)).toBe("parcels: 1");
    expect(list().find(({ name }) => name === "p.at")?.doc).toBe("One.");
  });

  it("keeps a method that is a callable, and binds it", () => {
    function add(this: { base: number }, n: number) {
      return this.base + n;
    }
    const service = { base: 1, add: reflect(add, [t.int]) };
    expect(createRegistry().registerAll("s", service, { reflect: true }).call("s.add", "2")).toBe(3);
  });

  it("leaves out a method on request, and refuses options for one that does not exist", () => {
    const register = (methods: object) => createRegistry().registerAll("s", new Store(), { methods });
    expect(register({ at: false }).names()).toEqual(["s.count"]);
    expect(failureOf(() => register({ cuont: false }))).toMatchObject({ code: "unknown-name", suggestion: "count" });
  });

  it("registers all or nothing", () => {
    const registry = createRegistry().register("s.count", () => 0);
    expect(failureOf(() => registry.registerAll("s", new Store())).code).toBe("duplicate-name");
    expect(registry.names()).toEqual(["s.count"]);
    expect(registry.registerAll("s", new Store(), { replace: true }).call("s.count")).toBe(-1);
  });

  it("notices a missing build step on request", () => {
    const { code } = failureOf(() => createRegistry().registerAll("s", new Store(), { reflect: true }));
    expect(code).toBe("unreflectable-type");
  });

  it("takes only the methods that the build step lists", () => {
    const registry = createRegistry().registerAll("s", new Store(), {
      "~signatures": [["at", { params: [t.int] }]],
      methods: { count: false },
    });
    expect([registry.names(), registry.call("s.at", "1")]).toEqual([["s.at"], "b"]);
  });

  it.each([[undefined], ["text"], [{}], [Store], [Promise.resolve(new Store())]])(
    "refuses %s as a service",
    (service) => {
      expect(failureOf(() => createRegistry().registerAll("s", service as object)).code).toBe("invalid-definition");
    },
  );
});

it("meta reaches middleware and list, and a method's overrides its service's", () => {
  const seen: Invocation["meta"][] = [];
  const meta = { role: "guest" };
  const registry = createRegistry()
    .use((call, next) => {
      seen.push(call.meta);
      return next();
    })
    .register("plain", () => 0)
    .register("marked", () => 0, { meta })
    .registerAll("s", new Store(), {
      meta: { role: "user", audit: true },
      methods: { at: { meta: { role: "admin" } } },
    });
  for (const name of registry.names()) registry.call(name);
  expect(seen).toEqual([undefined, meta, { role: "admin", audit: true }, { role: "user", audit: true }]);
  expect(seen[1]).toBe(meta);
  expect(registry.list().map((each) => each.meta)).toEqual(seen);
});
