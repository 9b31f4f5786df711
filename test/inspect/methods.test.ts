import { reflect, t } from "callsight";
import { callMethod, methodsOf, tryCallMethod } from "callsight/inspect";
import { describe, expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

const half = reflect((n) => n / 2, [t.int]);

class Being {
  hi(): string {
    return "…";
  }
  async sleep(hours: number): Promise<number> {
    if (hours < 0) throw new RangeError("too short");
    return hours;
  }
}

class Person extends Being {
  name = "Ada";
  older = reflect((years) => 36 + years, [t.int], { returns: t.int, doc: "The age in some years." });
  static named(): string {
    return "static";
  }
  get broken(): never {
    throw new Error("a getter ran");
  }
  override hi(other?: string): string {
    return `Hi ${other}, I am ${this.name}`;
  }
  misuse(): number {
    return half("x");
  }
}

describe("methodsOf", () => {
  it("lists each name once, and runs no getter", () => {
    expect(methodsOf(new Person())).toMatchObject([
      { name: "older", signature: { doc: "The age in some years.", returns: t.int, parameters: [{ type: t.int }] } },
      { name: "hi", owner: "Person", signature: undefined },
      { name: "misuse" },
      { name: "sleep", owner: "Being" },
    ]);
    expect(methodsOf(Person).map(({ name }) => name)).toEqual(["named"]);
  });
});

describe("callMethod", () => {
  it("calls on the object, and converts for a callable", () => {
    expect(callMethod(new Person(), "hi", "Jo")).toBe("Hi Jo, I am Ada");
    expect(callMethod(new Person(), "older", "4")).toBe(40);
    expect(callMethod(Person, "named")).toBe("static");
    expect(failureOf(() => callMethod(new Person(), "older")).message).toMatch(/^older: expected 1 argument/);
    expect(failureOf(() => callMethod(new Person(), "slep")).suggestion).toBe("sleep");
  });

  it.each(["constructor", "toString", "__proto__", "__defineGetter__", "name", "broken", "call"])(
    "has no %s",
    (name) => {
      for (const value of [new Person(), Person, null]) {
        expect(failureOf(() => callMethod(value, name)).code).toBe("unknown-name");
      }
    },
  );
});

describe("tryCallMethod", () => {
  it("tells a bad call from the method's own error", async () => {
    const person = new Person();
    expect(tryCallMethod(person, "older", 1)).toEqual({ ok: true, value: 37 });
    expect(tryCallMethod(person, "bye")).toMatchObject({ ok: false, badCall: true, error: { code: "unknown-name" } });
    expect(tryCallMethod(person, "older", "x")).toMatchObject({ badCall: true, error: { code: "argument-type" } });
    expect(tryCallMethod(person, "misuse")).toMatchObject({ badCall: false, error: { code: "argument-type" } });
    expect(await tryCallMethod(person, "sleep", 8)).toEqual({ ok: true, value: 8 });
    expect(await tryCallMethod(person, "sleep", -1)).toMatchObject({ badCall: false, error: { message: "too short" } });
  });
});
