import { annotationsOf } from "../types/annotations.js";
import { describeType } from "../types/describe.js";
import { ranges } from "../types/ranges.js";
import type { Type } from "../types/type.js";
import { requireShallowType } from "./faults.js";
import { classOf } from "./parts.js";
import { presentMembersOf, typeIn } from "./structure.js";

/**
 * The name of a type, or of the type of a value. A `friendly` one is for people who do not program.
 *
 * @example
 * typeName(t.array(t.uint8)); // "uint8[]"
 * typeName(t.array(t.uint8), { friendly: true }); // "List of numbers"
 */
export function typeName(subject: unknown, { friendly }: { readonly friendly?: boolean | undefined } = {}): string {
  const type = typeIn(subject);
  if (!friendly && type?.kind === "schema") return `${type.schema["~standard"].vendor} schema`;
  if (!friendly) return type ? (ownName(type) ?? describeType(type)) : valueName(subject);
  const phrase = type ? phraseFor(type, false, []) : wordsFor(valueName(subject));
  return phrase.charAt(0).toUpperCase() + phrase.slice(1);
}

function ownName(type: Type): string | undefined {
  return annotationsOf(type).name ?? ("class" in type ? type.class?.name : undefined);
}

function valueName(value: unknown): string {
  if (typeof value !== "object" || value === null) return value === null ? "null" : typeof value;
  return classOf(Object.getPrototypeOf(value))?.name || "Object";
}

const nouns: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ["string", "text"],
  ["float32", "number"],
  ["boolean", "yes or no"],
  ["Uint8Array", "bytes"],
  ["Array", "list"],
  ["array", "list"],
  ["rest", "list"],
  ["tuple", "list"],
  ["record", "map"],
  ["enum", "choice"],
  ["literal", "choice"],
  ["unknown", "value"],
  ["schema", "value"],
  ["null", "nothing"],
  ["undefined", "nothing"],
]);

/** `HTTPServerError` becomes `HTTP server error`. */
function wordsFor(name: string): string {
  if (Object.hasOwn(ranges, name)) return "number";
  const words = name.split(/[_\s]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u).filter(Boolean);
  return nouns.get(name) ?? words.map((word) => (/^\p{Lu}{2}/u.test(word) ? word : word.toLowerCase())).join(" ");
}

function pluralOf(noun: string): string {
  if (noun === "bytes" || noun === "yes or no") return `${noun} values`;
  if (/[^aeiou]y$/.test(noun)) return `${noun.slice(0, -1)}ies`;
  return /(?:s|x|ch|sh)$/.test(noun) ? `${noun}es` : `${noun}s`;
}

function phraseFor(type: Type, plural: boolean, around: readonly Type[]): string {
  const noun = (name: string): string => (plural ? pluralOf(wordsFor(name)) : wordsFor(name));
  requireShallowType(around.length, type);
  const name = ownName(type);
  if (name) return noun(name);
  if ("inner" in type) return phraseFor(type.inner, plural, around);
  const phrases = presentMembersOf(type).map((member) => {
    const part =
      "element" in member
        ? member.element
        : member.kind === "map" || member.kind === "record"
          ? member.value
          : undefined;
    const head = noun(ownName(member) ?? member.kind);
    return part && !around.includes(member) ? `${head} of ${phraseFor(part, true, [...around, member])}` : head;
  });
  return [...new Set(phrases)].join(" or ") || "nothing";
}
