import { describeValue } from "../errors/describe-value.js";
import type { Path } from "../errors/error.js";
import { defaultOf } from "../types/default.js";
import { describeType } from "../types/describe.js";
import { requireType, type Type, type TypeLike } from "../types/type.js";
import { type Difference, difference, equal } from "./diff.js";
import { requireShallow } from "./faults.js";
import type { Key } from "./parts.js";
import { createRelation } from "./relation.js";
import { isSameSchema, isTransparent, spelledOut } from "./structure.js";
import { keyedFields, type TagOptions } from "./tags.js";

/**
 * Whether two types have the same structure, classes and defaults. Names, docs, tags, validators and the order of
 * fields and members do not count. With `tag`, fields are paired by the keys that it gives.
 */
export function equalTypes(left: TypeLike, right: TypeLike, options: TagOptions = {}): boolean {
  return createEquality(options)(requireType(left), requireType(right));
}

function createEquality(options: TagOptions): (a: Type, b: Type) => boolean {
  const sameMember = (a: Type, b: Type): boolean => {
    if (!sameHead(a, b)) return false;
    const [ours, theirs] = [partTypes(a, options), partTypes(b, options)];
    return (
      ours.size === theirs.size &&
      [...ours].every(([key, part]) => theirs.has(key) && same(part, theirs.get(key) as Type))
    );
  };
  const same = createRelation((a, b) => {
    const [ours, theirs] = [spelledOut(a), spelledOut(b)];
    if (ours.length === 1 && theirs.length === 1)
      return sameDefault(a, b) && sameMember(ours[0] as Type, theirs[0] as Type);
    return (
      sameDefault(a, b) &&
      ours.every((member) => theirs.some((other) => same(member, other))) &&
      theirs.every((other) => ours.some((member) => same(member, other)))
    );
  });
  return same;
}

/** Every place where {@link equalTypes} finds that two types differ. */
export function diffTypes(left: TypeLike, right: TypeLike, options: TagOptions = {}): Difference<Type>[] {
  const same = createEquality(options);
  const entered = new Map<Type, Set<Type>>();

  function compare(a: Type, b: Type, path: Path): Difference<Type>[] {
    if (same(a, b)) return [];
    requireShallow(path, a.kind);
    const [ours, theirs] = [spelledOut(a), spelledOut(b)];
    const [one, ...more] = ours.filter((member) => !theirs.some((each) => same(member, each)));
    const [other, ...others] = theirs.filter((each) => !ours.some((member) => same(member, each)));
    if (!one || !other || more.length || others.length || !sameHead(one, other) || !sameDefault(a, b)) {
      return [difference(path, { left: a, right: b }, describe)];
    }
    if (entered.get(one)?.has(other)) return [];
    entered.set(one, (entered.get(one) ?? new Set<Type>()).add(other));
    const [parts, otherParts] = [partTypes(one, options), partTypes(other, options)];
    return [...new Set([...parts.keys(), ...otherParts.keys()])].flatMap((key) => {
      const [part, otherPart, at] = [parts.get(key), otherParts.get(key), [...path, key]];
      if (part && otherPart) return compare(part, otherPart, at);
      return [difference(at, part ? { left: part } : { right: otherPart as Type }, describe)];
    });
  }

  return compare(requireType(left), requireType(right), []);
}

function sameDefault(a: Type, b: Type): boolean {
  return equal(defaultOf(a)?.value, defaultOf(b)?.value);
}

/** Whether two members agree in all but the types of their parts. */
function sameHead(a: Type, b: Type): boolean {
  if (a.kind === "literal") return b.kind === "literal" && Object.is(a.value, b.value);
  if (a.kind === "schema") return isSameSchema(a, b);
  return a.kind === b.kind && Reflect.get(a, "class") === Reflect.get(b, "class") && (isTransparent(a) || a === b);
}

function partTypes(member: Type, options: TagOptions): ReadonlyMap<Key, Type> {
  switch (member.kind) {
    case "object":
      if (options.tag === undefined) return member.fields;
      return new Map([...keyedFields(member, options)].map(([key, { type }]) => [key, type]));
    case "tuple":
      return new Map(member.elements.entries());
    case "map":
      return new Map(Object.entries({ key: member.key, value: member.value }));
    case "record":
      return new Map([["value", member.value]]);
    default:
      return new Map("element" in member ? [["element", member.element]] : []);
  }
}

function describe(type: Type): string {
  const preset = defaultOf(type);
  return describeType(type) + (preset ? ` = ${describeValue(preset.value)}` : "");
}
