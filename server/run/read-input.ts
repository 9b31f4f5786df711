const token: RegExp = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[[\]{}:,]|[^\s[\]{}:,"']+|\S/gs;
const numeral: RegExp = /^(?:(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i;
const words: ReadonlyMap<string, unknown> = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
  ["undefined", undefined],
  ["NaN", Number.NaN],
  ["Infinity", Number.POSITIVE_INFINITY],
  ["-Infinity", Number.NEGATIVE_INFINITY],
]);
const deepest: number = 100;

/** Reads what a person typed as a JavaScript literal or JSON. Anything else is text, and nothing is evaluated. */
export function readInput(text: string): unknown {
  const tokens: string[] = (text.match(token) ?? []).reverse();
  try {
    const value: unknown = readValue(tokens, 0);
    return tokens.length === 0 ? value : text;
  } catch (error) {
    if (error instanceof SyntaxError) return text;
    throw error;
  }
}

/** `tokens` is in reverse, so that the next one is the last. */
function readValue(tokens: string[], depth: number): unknown {
  const next: string = tokens.pop() ?? "";
  if (depth > deepest) throw new SyntaxError("The literal is nested too deeply.");
  if (next === "[") return readList(tokens, "]", () => readValue(tokens, depth + 1));
  if (next === "{") return Object.fromEntries(readList(tokens, "}", () => readField(tokens, depth + 1)));
  if (/^["']/.test(next)) return readString(next);
  return words.has(next) ? words.get(next) : readNumber(next);
}

function readList<Item>(tokens: string[], closer: string, readItem: () => Item): Item[] {
  const items: Item[] = [];
  while (tokens.at(-1) !== closer) {
    items.push(readItem());
    if (tokens.at(-1) !== closer && tokens.pop() !== ",") throw new SyntaxError("A comma is missing.");
  }
  tokens.pop();
  return items;
}

function readField(tokens: string[], depth: number): [string, unknown] {
  const written: string = tokens.pop() ?? "";
  const key: string = /^[\p{ID_Continue}$]+$/u.test(written) ? written : readString(written);
  if (tokens.pop() !== ":") throw new SyntaxError("A colon is missing.");
  return [key, readValue(tokens, depth)];
}

function readString(written: string): string {
  if (!/^(["']).*\1$/s.test(written)) throw new SyntaxError("A string is not closed.");
  const inside: string = written
    .slice(1, -1)
    .replace(/\\x([\da-f]{2})|\\u\{([\da-f]{1,5})\}|\\.|"/gis, (match, byte?: string, point?: string) => {
      const code: string | undefined = byte ?? point;
      if (code !== undefined) return JSON.stringify(String.fromCodePoint(Number.parseInt(code, 16))).slice(1, -1);
      return match === '"' ? '\\"' : match === "\\'" ? "'" : match;
    });
  return JSON.parse(`"${inside}"`);
}

function readNumber(written: string): number | bigint {
  const digits: string = written.replace(/^-/, "").replace(/(?<=[\da-f])_(?=[\da-f])/gi, "");
  const isBig: boolean = digits.endsWith("n");
  const plain: string = isBig ? digits.slice(0, -1) : digits;
  if (!numeral.test(plain)) throw new SyntaxError("This is not a number.");
  const size: number | bigint = isBig ? BigInt(plain) : Number(plain);
  return written.startsWith("-") ? -size : size;
}
