import { escapeCharacter } from "../errors/describe-value.js";
import { requireChoice } from "../errors/error.js";
import { requireText } from "./require-text.js";

export interface DecodeOptions {
  /** The base of digits whose form does not name one: by default 10 in `&#65;`, and 16 in `\u0041`. */
  readonly radix?: 10 | 16 | undefined;
}

const entities: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ["amp", "&"],
  ["lt", "<"],
  ["gt", ">"],
  ["quot", '"'],
  ["apos", "'"],
  ["nbsp", "\u00a0"],
]);

function digitsOf(radix: number): string {
  requireChoice("radix", radix, [10, 16]);
  return radix === 16 ? "[\\da-fA-F]" : "\\d";
}

function character(digits: string, radix: number): string | undefined {
  const code = Number.parseInt(digits, radix);
  return code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}

/** Decodes numeric HTML entities, the five of XML and `&nbsp;`, once. Any other stays as it is. */
export function decodeEntities(text: string, { radix = 10 }: DecodeOptions = {}): string {
  const pattern = new RegExp(`&(?:#[xX]([\\da-fA-F]+)|#(${digitsOf(radix)}+)|([a-z]+));`, "g");
  return requireText(text).replace(pattern, (written, hex?: string, digits?: string, name?: string): string => {
    if (name) return entities.get(name) ?? written;
    const decoded = hex ? character(hex, 16) : character(digits ?? "", radix);
    // HTML has no entity for the null character or for half of a surrogate pair.
    return decoded && decoded !== "\0" && !/\p{Cs}/u.test(decoded) ? decoded : written;
  });
}

/** Decodes `\u` with up to four digits, and `\u{…}`. Any other escape stays as it is, a doubled backslash too. */
export function decodeEscapes(text: string, { radix = 16 }: DecodeOptions = {}): string {
  const digit = digitsOf(radix);
  const pattern = new RegExp(`\\\\(?:\\\\|u(${digit}{1,4})|u\\{(${digit}+)\\})`, "g");
  return requireText(text).replace(pattern, (written, short?: string, braced?: string): string => {
    const digits = short ?? braced;
    return (digits && character(digits, radix)) || written;
  });
}

/**
 * Text as a JSON string that is safe inside an HTML `<script>`: `<`, `>`, `&` and the line and paragraph separators are
 * escaped too. It is not safe inside an attribute.
 */
export function quoteJson(text: string): string {
  return JSON.stringify(requireText(text)).replace(/[<>&\u2028\u2029]/g, escapeCharacter);
}
