import { describeKey, describeValue, shorten } from "../errors/describe-value.js";
import { defaultOf } from "../types/default.js";
import { describeType, optionalMark, whenPresent } from "../types/describe.js";
import { isOptional, type Type } from "../types/type.js";
import { unknownValue } from "./opaque.js";
import type { FieldShape, Shape } from "./shape.js";

const mostItems = 12;
const longestList = 100;

/** A shape as TypeScript would write its type, cut short where it is long. */
export function describeShape(shape: Shape): string {
  return describe(shape, 4);
}

function describe(shape: Shape, depth: number): string {
  if (depth < 0) return "…";
  const inner = (part: Shape): string => describe(part, depth - 1);
  const list = <Item>(items: readonly Item[], text: (item: Item) => string, separator: string): string =>
    joinSome(items.slice(0, mostItems).map(text), items.length, separator);
  switch (shape.kind) {
    case "any":
      return "any";
    case "constant":
      return describeValue(shape.value);
    case "primitive":
    case "builtin":
      return shape.name;
    case "function":
      return "Function";
    case "array":
      return shape.element.kind === "union" ? `(${inner(shape.element)})[]` : `${inner(shape.element)}[]`;
    case "tuple":
      return `[${list(shape.elements, inner, ", ")}]`;
    case "set":
      return `Set<${inner(shape.element)}>`;
    case "map":
      return `Map<${inner(shape.key)}, ${inner(shape.value)}>`;
    case "union":
      return list(nothingLast(shape.members), inner, " | ") || "never";
    case "object": {
      if (shape.name) return shape.name;
      if (!shape.fields.size) return shape.rest ? `Record<string, ${inner(shape.rest)}>` : "{}";
      const fields = list(
        [...shape.fields],
        ([key, field]) => `${describeKey(key)}${field.optional ? "?" : ""}: ${inner(shownShape(field))}`,
        "; ",
      );
      return `{ ${fields} }`;
    }
  }
}

/** Joins the first of `count` items while they fit. Only an item that is too long by itself is cut in the middle. */
function joinSome(texts: readonly string[], count: number, separator: string): string {
  const shown: string[] = texts.slice(0, 1).map((first) => shorten(first, longestList));
  for (const text of texts.slice(1)) {
    if ([...shown, text].join(separator).length > longestList) break;
    shown.push(text);
  }
  return (shown.length < count ? [...shown, "…"] : shown).join(separator);
}

/** The compiler puts `undefined` and `null` first in a union, and people write them last. */
function nothingLast(members: readonly Shape[]): Shape[] {
  const rank = (member: Shape): number => (isConstant(member, undefined) ? 2 : isConstant(member, null) ? 1 : 0);
  return [...members].sort((a, b) => rank(a) - rank(b));
}

/** The question mark of an optional field already says that it may be `undefined`. */
function shownShape({ shape, optional }: FieldShape): Shape {
  if (!optional || shape.kind !== "union") return shape;
  return { kind: "union", members: shape.members.filter((member) => !isConstant(member, undefined)) };
}

function isConstant(shape: Shape, value: unknown): boolean {
  return shape.kind === "constant" && shape.value === value;
}

/** A parameter for a signature, with a label such as `b: int = 42`. One without a name is called by its position. */
export function describeParameter(
  { name: written, type }: { readonly name: string | undefined; readonly type: Type },
  index: number,
): { name: string; label: string; optional: boolean; rest: boolean } {
  const name = written ?? `arg${index + 1}`;
  const text = describeType(whenPresent(type));
  if (type.kind === "rest") return { name, label: `...${name}: ${text.slice(3)}`, optional: false, rest: true };
  const fallback = defaultOf(type);
  const label = fallback
    ? `${name}: ${text} = ${fallback.value === unknownValue ? "…" : describeValue(fallback.value)}`
    : `${name}${optionalMark(type)}: ${text}`;
  return { name, label, optional: isOptional(type), rest: false };
}
