import { isIP } from "node:net";
import { convert, createRegistry, reflect, t, validator, validators } from "callsight";
import { getPath, setPath } from "callsight/inspect";
import * as strings from "callsight/text";
import fc from "fast-check";
import { expect, test } from "vitest";
import { nearest } from "../../shared/errors/nearest.js";
import { outcomeOf, textsLike } from "./mutations.js";

const settings = { seed: Number(process.env.FUZZ_SEED ?? 6), numRuns: Number(process.env.FUZZ_RUNS ?? 1000) };
const forAll = (samples, check) =>
  fc.assert(
    fc.property(textsLike(samples), (text) => void check(text)),
    settings,
  );

/** Each text gives a sound value or a coded error with a short message, and some texts give a value. */
function fuzz(name, samples, read, isSound = () => true) {
  test(name, () => {
    let accepted = 0;
    forAll(samples, (text) => {
      const { value, code, message } = outcomeOf(() => read(text));
      if (code) return expect(message.length).toBeLessThan(1000);
      accepted++;
      expect(isSound(value, text)).toBe(true);
    });
    expect(accepted).toBeGreaterThan(settings.numRuns / 50);
    expect(Object.keys(Object.prototype)).toEqual([]);
  });
}

const to = (type, options) => (text) => convert(text, type, options);
const isDate = (date) => date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999;
const isText = (value) => typeof value === "string";

const numbers = ["-12", "1_000.5e-3", "0x1f", "-0b101", "0o17", ".5", "9007199254740993", "1e308"];
fuzz("numbers", numbers, to(t.number), (value, text) => Number.isFinite(value) && [NaN, value].includes(Number(text)));
fuzz("floats", numbers, to(t.float32), Number.isFinite);
fuzz("integers", numbers, to(t.int, { mode: "loose" }), Number.isSafeInteger);
fuzz("bigints", numbers, to(t.bigint), (value) => typeof value === "bigint");

const dates = [
  ...["2024-02-29T23:59:59.999+01:00", "20060102T150405Z", "2020-W53-7", "2024-366", "0001-01-01", "9999-12-31 24:00"],
  ...["Mon, 02 Jan 2006 15:04:05 MST", "Jan 2, 2006 3:04PM", "01/02 03:04:05PM '06 -0700", "1700000000.5", "15:04"],
];
fuzz("dates", dates, to(t.date), isDate);
fuzz("dates in a zone", dates, to(t.date, { mode: "loose", timeZone: "America/New_York" }), isDate);
const zones = ["UTC", "+05:30", "-04:56:02", "Europe/Berlin", "Etc/GMT+5"];
fuzz("zones", zones, (timeZone) => convert("1880-06-01 12:00", t.date, { timeZone }), isDate);
fuzz("durations", ["1h30m", "-1.5 s", "P1W2DT3H4M5,5S", "01:15:30.5", "3µs", "250"], to(t.duration), Number.isFinite);

const registry = createRegistry()
  .register("all", (...args) => args)
  .register(
    "pair",
    reflect((a, b) => [a, b], [t.bigint, t.array(t.int).optional()]),
  )
  .provide("data", { list: [1, [2]], map: new Map([[1, "a"]]), set: new Set("ab") })
  .option("add", (values, ...more) => [...values, ...more]);
const references = ["data", "data:index=list,map;...", "data:index=set;index=0,1", "data:...;add=1,2"];
fuzz("references", references, (text) => registry.callWith("all", text), Array.isArray);
const json = ['[12345678901234567890,[1,"2"]]', '{"a":"1","b":"[1e2]"}'];
fuzz(
  "JSON text",
  json,
  (text) => registry.callJson("pair", text),
  ([first]) => typeof first === "bigint",
);

const tags = ["name,flag,!other,count=9", 'list="1;2",count=0x1', 'name="a,\\"b"'];
const flag = t.boolean.optional();
const tagType = t.object({
  name: t.string.default(""),
  flag,
  other: flag,
  count: t.int.default(0),
  list: t.array(t.int).optional(),
});
fuzz("tags", tags, strings.parseTag, (value) => Object.getPrototypeOf(value) === Object.prototype);
fuzz(
  "typed tags",
  tags,
  (text) => strings.parseTag(text, tagType, { positional: ["name"] }),
  ({ count }) => Number.isInteger(count),
);

const paths = ["a.b[0]", 'a["c.d"]', "map[1].length", "a.b[1]['x\\'y']"];
const target = () => ({ a: { b: [1], "c.d": 2 }, map: new Map([[1, [0]]]) });
fuzz(
  "paths to read",
  paths,
  (text) => getPath(target(), text),
  (value) => typeof value !== "function",
);
fuzz(
  "paths to write",
  paths,
  (text) => getPath(setPath(target(), text, 1, { create: true }), text),
  (value) => value === 1,
);

const rules = ["minLength=3", "maxLength=9", "hexDigest=4", "notEmpty", "hexColor", "custom=a,b"];
const custom = { validators: { custom: () => () => true } };
fuzz("validator text", rules, (text) => convert("abcd", t.string.validate(validator(text)), custom), isText);

const tree = t.lazy(() => t.union([t.int, t.date, t.duration, t.bytes, t.string, t.array(tree), t.record(tree)]));
const record = t.object({ a: t.tuple([t.int, t.rest(t.string)]), b: t.map(t.int, t.set(t.boolean)).nullable() });
const values = [
  '{a:[1;"x"];b:{1:[true]}}',
  "a:[1;x];b:null",
  "[(bytes)QQ==;1h;(date)2024-01-01]",
  "(map){1:(bigint)2}",
];
for (const [name, type] of Object.entries({ tree, record, unknown: t.unknown })) {
  fuzz(
    `parse as ${name}`,
    values,
    (text) => strings.parse(text, type),
    (value) => {
      const written = strings.stringify(value, type);
      return strings.stringify(strings.parse(written, type), type) === written;
    },
  );
}

const prose = ["userIDs HTTPServer_é2", "&amp;&#65;&#x1F600;&#xD800;", "\\u0041\\u{1F600}\\\\u41", "a \t\r\n\n\n<b>"];
const { snakeCase, camelCase, pascalCase, decodeEntities, decodeEscapes, normalizeWhitespace } = strings;
const helpers = { snakeCase, camelCase, pascalCase, decodeEntities, decodeEscapes, normalizeWhitespace };
for (const [name, helper] of Object.entries(helpers)) {
  fuzz(name, prose, helper, isText);
  test(`${name} refuses what is no text`, () => expect(outcomeOf(() => helper(null)).code).toBe("argument-type"));
}
fuzz("quoteJson", prose, strings.quoteJson, (value, text) => JSON.parse(value) === text && !/[<>&]/.test(value));

const names = ["math.add", "math.subtract", "İd", "a"];
fuzz(
  "nearest names",
  names,
  (text) => nearest(text, names),
  (value, text) => value !== text && [undefined, ...names].includes(value),
);

test("IP addresses are those of Node, short of a zone", () => {
  forAll(["192.168.0.255", "::1", "1:2:3:4:5:6:7:8", "fe80::1:2", "::ffff:1.2.3.4"], (text) => {
    expect(validators.ip(text) === true).toBe(isIP(text) > 0 && !text.includes("%"));
  });
});

test("Base64 is what atob takes", () => {
  forAll(["QQ==", "QUI=", "QUJD +/9\n", "QQ"], (text) => {
    let expected;
    try {
      expected = Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));
    } catch {
      expected = undefined;
    }
    expect(outcomeOf(() => strings.parse(text, t.bytes)).value).toEqual(expected);
  });
});
