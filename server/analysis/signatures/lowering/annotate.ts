import type { Primitive } from "../../../../shared/analysis.js";
import { coreOf, tryConvert, validator } from "../../../../shared/analysis.js";
import type { Documentation } from "../../syntax/documentation.js";
import { constant, data, modify, type Recipe, required, typeFrom, Unreflectable } from "./recipe.js";

/** Applies a field's or parameter's doc comment: its text, `@validate`, `@default`, `@alias` and any other tag. */
export function annotate(type: Recipe, { text, tags }: Documentation): Recipe {
  const named = (name: string): string[] => tags.filter((tag) => tag.name === name).map((tag) => tag.text);
  const wordsOf = (name: string): string[] =>
    named(name)
      .flatMap((each) => each.split(/\s+|,(?=\s*[A-Za-z_])/))
      .filter(Boolean);
  let recipe = required(type);
  const isOptional = recipe !== type;
  const validators = [
    ...wordsOf("validate").map((word) => word.replace(/,$/, "")),
    ...tags.flatMap((tag) => validatorFor(tag, recipe) ?? []),
  ].map((text): Recipe => ({ kind: "import", name: "validator", args: [constant(text)] }));
  const [fallback] = [...named("default"), ...named("defaultValue")];
  const value = fallback === undefined ? undefined : defaultFor(recipe, fallback);
  if (validators.length > 0) recipe = modify(recipe, "validate", ...validators);
  if (value) recipe = modify(recipe, "default", value);
  else if (isOptional) recipe = modify(recipe, "optional");
  const aliases = wordsOf("alias").map((word) => constant(word.replace(/,$/, "")));
  if (aliases.length > 0) recipe = modify(recipe, "alias", ...aliases);
  for (const tag of tags) {
    if (!/^(?:validate|default|defaultValue|alias|type)$/.test(tag.name))
      recipe = modify(recipe, "tag", constant(tag.name), constant(tag.text));
  }
  return text ? modify(recipe, "doc", constant(text)) : recipe;
}

const NUMBERS = /^(?:u?int\d*|bigint|number|float32|duration)$/;
const LISTS = /^(?:array|set|tuple|bytes)$/;

/** The tags that JSON Schema's keywords are written as: the kinds of type that each is for, and its validator. */
const keywordTags: ReadonlyMap<string, readonly [kinds: RegExp, prefix: string]> = new Map([
  ["minimum", [NUMBERS, "min="]],
  ["maximum", [NUMBERS, "max="]],
  ["minLength", [/^string$/, "minLength="]],
  ["maxLength", [/^string$/, "maxLength="]],
  ["minItems", [LISTS, "minLength="]],
  ["maxItems", [LISTS, "maxLength="]],
  ["pattern", [/^string$/, "pattern="]],
  ["format", [/^string$/, ""]],
]);

/** A tag that does not fit its type, or whose text is prose, stays a mere tag. */
function validatorFor({ name, text }: Documentation["tags"][number], type: Recipe): string | undefined {
  const [kinds, prefix] = keywordTags.get(name) ?? [];
  if (!kinds?.test(coreOf(typeFrom(type)).kind)) return undefined;
  if (name === "format") return /^(?:email|uuid|ur[il])$/.test(text) ? text.replace("uri", "url") : undefined;
  try {
    validator(prefix + text)["~find"]?.({});
    return prefix + text;
  } catch {
    return undefined;
  }
}

/** The tag's text is JSON, a quoted string or bare text, and is converted to the type. */
function defaultFor(type: Recipe, text: string): Recipe {
  const written = parseLoosely(text.replace(/^`(.*)`$/s, "$1"));
  const result = tryConvert(written, typeFrom(type));
  if (!result.ok) throw new Unreflectable(`its @default does not fit: ${result.error.message}`);
  if (typeof result.value !== "object" || result.value === null) return constant(result.value as Primitive);
  return { kind: "import", name: "convert", args: [data(written), type] };
}

function parseLoosely(text: string): unknown {
  // Digits stay text, which the conversion reads exactly however many there are.
  if (/^-?\d{16,}$/.test(text)) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text.replace(/^'(.*)'$/s, "$1");
  }
}
