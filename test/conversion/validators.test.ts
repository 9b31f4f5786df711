import { convert, convertOr, type Type, t, tryConvert, validator, validators } from "callsight";
import { describe, expect, it } from "vitest";
import { failureOf } from "../engine/failure.js";

describe.each<[string, Type, unknown[], unknown[]]>([
  [
    "notEmpty",
    t.unknown.validate(validators.notEmpty),
    ["a", 0, [0], { a: 1 }, new URL("a:b")],
    ["", [], {}, new Set()],
  ],
  ["minLength=2", t.string.validate(validators.minLength(2)), ["ab", 10], ["a", "😀"]],
  ["maxLength=1", t.array(t.int).validate(validators.maxLength(1)), [[], "[1]"], [[1, 2]]],
  [
    "ip",
    t.string.validate(validators.ip),
    ["192.0.2.1", "::", "2001:db8::1", "::ffff:192.0.2.1"],
    ["", "192.0.2", "192.0.2.256", "192.0.2.1.", "1::2::3", ":::", "2001:db8", "192.0.2.01"],
  ],
  ["hexColor", t.string.validate(validators.hexColor), ["#0af", "00AAFF", "#00aaff80"], ["#0a", "#00aaf", "blue"]],
  ["hexDigest", t.string.validate(validators.hexDigest()), ["00ff"], ["", "0ff", "zz"]],
  ["hexDigest=4", t.string.validate(validators.hexDigest(4)), ["00ff"], ["00", "00ff00"]],
])("%s", (name, type, good, bad) => {
  const named = (type as Extract<Type, { kind: "validated" }>).inner.validate(validator(name));

  it.each([
    ["as a value", type],
    ["by name", named],
  ])("%s", (_, each) => {
    expect(good.filter((value) => !tryConvert(value, each).ok)).toEqual([]);
    expect(bad.filter((value) => tryConvert(value, each).ok)).toEqual([]);
  });
});

describe("a custom validator", () => {
  const even = t.int.validate((value) => value % 2 === 0 || "even");

  it("sees the converted value, and its words explain a refusal", () => {
    expect(convert("4", even)).toBe(4);
    expect(failureOf(() => convert({ n: ["3"] }, t.object({ n: t.array(even) }))).message).toBe(
      'at n[0]: expected "3" to be even',
    );
  });

  it.each(["strict", "safe", "loose"] as const)("runs in %s mode", (mode) => {
    expect(tryConvert(3, even, { mode }).ok).toBe(false);
  });

  it.each([
    [true, true],
    [undefined, true],
    [false, false],
    ["short", false],
    [null, false],
    [0, false],
  ])("that answers %o accepts: %o", (answer, ok) => {
    expect(
      tryConvert(
        "a",
        t.string.validate(() => answer as never),
      ).ok,
    ).toBe(ok);
  });

  it("cannot be asynchronous", () => {
    const type = t.string.validate((async () => false) as never);
    expect(failureOf(() => convert("a", type)).code).toBe("invalid-definition");
  });

  it("is one of several, of which the first to refuse speaks", () => {
    const type = t.string
      .validate(
        () => true,
        () => "second",
      )
      .validate(() => "third");
    expect(failureOf(() => convert("a", type)).message).toContain("second");
  });

  it("skips a value that is absent", () => {
    const type = t.string
      .nullable()
      .optional()
      .validate(() => false);
    expect(convert([null, undefined], t.array(type))).toEqual([null, undefined]);
  });

  it("turns a union to its next member", () => {
    expect(convert([2, 3], t.array(t.union([even, t.string])))).toEqual([2, "3"]);
  });
});

describe("a named validator", () => {
  const between = (low: string, high: string) => (value: number) => (value >= +low && value <= +high) || "in range";

  it("is made from its arguments", () => {
    const type = t.int.validate(validator("between=1,5"));
    expect(convert("5", type, { validators: { between } })).toBe(5);
    expect(tryConvert("6", type, { validators: { between } }).ok).toBe(false);
  });

  it.each(["betwen=1,5", "", "constructor", "__proto__"])("is an error under the unknown name %o", (name) => {
    const type = t.int.validate(validator(name));
    expect(failureOf(() => convertOr(3, type, 0, { validators: { between } })).code).toBe("invalid-definition");
  });

  it.each(["minLength", "minLength=", "minLength=x", "minLength=-1", "minLength=1,2", "ip=4"])("refuses %s", (text) => {
    expect(failureOf(() => validator(text)).code).toBe("invalid-definition");
  });
});
