import { pathToFileURL } from "node:url";

const sizes = [10_000, 100_000, 1_000_000];

/**
 * How many times dearer a byte may be at 1 MB than at either smaller size. Quadratic growth gives 10 and 100; caches
 * and the collector alone give up to about 4.
 */
const allowedGrowth = [20, 7];

/** Below this many nanoseconds for a byte, a ratio is noise. */
const negligible = 20;

/** Text of about `size` characters. */
const repeat =
  (unit, before = "", after = "") =>
  (size) =>
    before + unit.repeat(size / unit.length) + after;

/** One item for each 20 bytes, which is about what it takes as JSON. */
const items = (make) => (size) => Array.from({ length: size / 20 }, (_, index) => make(index));
const joined = (make, separator) => (size) => items(make)(size).join(separator);

function textCases({ convert, createRegistry, t, validator, validators }, text, { getPath, setPath }) {
  const to = (type, options) => (input) => convert(input, type, options);
  const parse = (type) => (input) => text.parse(input, type);
  const registry = createRegistry()
    .register("f", () => 0)
    .provide("list", [1])
    .provide("letter", "a");
  const reference = (input) => registry.callWith("f", input);
  const fiveAndText = t.union([t.int, t.boolean, t.date, t.duration, t.bytes, t.string]);
  const withTypo = (size) => [createRegistry().register(`${"a".repeat(size)}bcde`, () => 0), `${"a".repeat(size)}wxyz`];
  return [
    ["JSON.parse: numbers", repeat("1,", "[", "1]"), JSON.parse],
    ["JSON.parse: objects", repeat('{"a":"b"},', "[", "1]"), JSON.parse],
    ["JSON text: long integers", repeat("12345678901234567,", "[", "1]"), to(t.array(t.bigint))],
    ["JSON text: nesting", (size) => "[".repeat(size / 2) + "]".repeat(size / 2), to(t.array(t.unknown))],
    ["number: digits, then junk", repeat("1", "", "x"), to(t.number)],
    ["number: fraction", repeat("1", "0."), to(t.number)],
    ["number: separators", repeat("f_", "0x", "f"), to(t.bigint)],
    ["date: digits, then junk", repeat("1", "", "x"), to(t.date)],
    ["date: blanks", repeat(" ", "", "x"), to(t.date)],
    ["zone", repeat("A/"), (timeZone) => convert("2024-01-01", t.date, { timeZone })],
    ["duration: terms", repeat("1s"), to(t.duration)],
    ["duration: ISO, then junk", repeat("1", "PT", "x"), to(t.duration)],
    ["reference: options", repeat("...;", "letter:", "..."), reference],
    ["reference: values", repeat("0,", "list:index=", "0"), reference],
    ["tag: flags", joined((index) => `flag${index}`.padEnd(19, "x"), ","), text.parseTag],
    ["tag: escapes", repeat('\\"', 'a="'), text.parseTag],
    ["path: keys", repeat(".a", "a"), (input) => getPath({}, input)],
    ["path: escapes", repeat('\\"', '["'), (input) => getPath({}, input)],
    ["path: create", repeat(".a", "a"), (input) => setPath({}, input, 1, { create: true })],
    ["validator text", repeat("1,", "minLength="), validator],
    ["IP address", repeat("1:"), to(t.string.validate(validators.ip))],
    ["parse: integers", repeat("1;"), parse(t.array(t.int))],
    ["parse: five members fail", repeat("no-match!;"), parse(t.array(fiveAndText))],
    ["parse: nesting", repeat(`${"[".repeat(200)}${"]".repeat(200)};`, "[", "]"), parse(t.unknown)],
    ["parse: blanks", repeat(" ", "a", "b"), parse(t.array(t.string))],
    ["parse: Base64", repeat("QUJD"), parse(t.bytes)],
    ["case: humps", repeat("aB"), text.snakeCase],
    ["case: marks", repeat("\u0301", "A"), text.camelCase],
    ["entities: unclosed", repeat("1", "&#"), text.decodeEntities],
    ["entities: many", repeat("&#65;"), text.decodeEntities],
    ["escapes: unclosed", repeat("1", "\\u{"), text.decodeEscapes],
    ["escapes: many", repeat("\\u41"), text.decodeEscapes],
    ["quoteJson", repeat("<"), text.quoteJson],
    ["whitespace", repeat(" \t", "", "x"), text.normalizeWhitespace],
    ["nearest name", withTypo, ([names, name]) => names.call(name)],
  ];
}

function valueCases({ convert, t }, { clone, diff }, { toJsonSchema }) {
  const rows = items((id) => ({ id: String(id) }));
  const keyed = (value) => (size) => Object.fromEntries(items((index) => [`key${index}`, value])(size));
  const row = t.object({ id: t.int });
  const compare = ([left, right]) => diff(left, right);
  return [
    ["convert: objects", rows, (input) => convert(input, t.array(row))],
    ["convert: keys", keyed("1"), (input) => convert(input, t.record(t.int))],
    [
      "convert: fields",
      (size) => [keyed("1")(size), keyed(t.int)(size)],
      ([value, of]) => convert(value, t.object(of)),
    ],
    ["clone: objects", rows, clone],
    ["diff: all keys differ", (size) => [keyed(1)(size), keyed(2)(size)], compare],
    ["diff: sets in reverse", (size) => [new Set(rows(size)), new Set(rows(size).reverse())], compare],
    ["JSON Schema: fields", (size) => t.object(keyed(t.int)(size)), toJsonSchema],
    ["JSON Schema: members", (size) => t.union(items(t.literal)(size)), toJsonSchema],
  ];
}

/** The nanoseconds for each byte, in the best of three runs. A coded refusal counts as an answer. */
function measure(make, work, size) {
  const input = make(size);
  let best = Infinity;
  for (let turn = 0, spent = 0; turn < 3 && spent < 500; turn++) {
    const [start, usage] = [performance.now(), process.cpuUsage()];
    try {
      work(input);
    } catch (error) {
      if (error.name !== "CallsightError") throw error;
    }
    // On a busy machine the clock also counts waiting. Processor time does not, but is coarse on some systems.
    const { user, system } = process.cpuUsage(usage);
    const time = Math.min(performance.now() - start, (user + system) / 1000 || Infinity);
    best = Math.min(best, time);
    spent += time;
  }
  return (best * 1e6) / size;
}

function growsTooFast(times) {
  return allowedGrowth.some((factor, index) => times.at(-1) > factor * Math.max(times[index], negligible));
}

/** Prints the time for each byte of each parser's worst inputs, and throws if one grows faster than linearly. */
export async function run() {
  const [core, text, inspect, schema] = await Promise.all(
    ["", "strings/", "inspect/", "json-schema/"].map((folder) => import(`../../dist/shared/${folder}index.js`)),
  );
  const print = (name, cells) => console.log(name.padEnd(28) + cells.map((cell) => cell.padStart(10)).join(""));
  const failures = [];
  print("Nanoseconds for each byte", ["10 kB", "100 kB", "1 MB"]);
  for (const [name, make, work] of [...textCases(core, text, inspect), ...valueCases(core, inspect, schema)]) {
    const measureAll = () => sizes.map((size) => measure(make, work, size));
    let times = measureAll();
    // A busy machine slows one measurement; a fault slows each.
    if (growsTooFast(times)) times = measureAll();
    if (growsTooFast(times)) failures.push(name);
    print(
      name,
      times.map((time) => time.toFixed(1)),
    );
  }
  if (failures.length) throw new Error(`Time grows faster than the input in: ${failures.join("; ")}`);
}

if (process.argv[1] && import.meta.url === pathToFileURL(process.argv[1]).href) await run();
