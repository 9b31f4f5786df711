import { zeroOf as bareZeroOf } from "../convert/zero.js";
import { badValue, CallsightError, type Path } from "../errors/error.js";
import { defaultOf } from "../types/default.js";
import type { Infer } from "../types/infer.js";
import { requireType, type Type, type TypeLike } from "../types/type.js";
import { requireShallow } from "./faults.js";
import { type Key, partAt } from "./parts.js";
import { memberFor, presentMembersOf } from "./structure.js";

/** Types that all refer to each other have a filled value whose size is the factorial of their number. */
const MAX_FILLED_PARTS = 100_000;

/**
 * The zero of a type, with its defaults. With `filled`, optional and nullable parts are there too, unless they have no
 * zero or the type comes back to itself.
 *
 * @example
 * zeroOf(t.object({ tags: t.array(t.string).optional() }), { filled: true }); // { tags: [] }
 */
export function zeroOf<Target extends TypeLike>(
  type: Target,
  { filled }: { readonly filled?: boolean | undefined } = {},
): Infer<Target> {
  const root = requireType(type);
  let count = 0;

  function fill(given: unknown, declared: Type, path: Path, around: readonly Type[]): unknown {
    if (defaultOf(declared)) return given;
    requireShallow(path, given);
    if (++count > MAX_FILLED_PARTS) throw badValue([], `a type of at most ${MAX_FILLED_PARTS} parts`, root.kind);
    const value = given ?? firstZero(presentMembersOf(declared).filter((each) => !around.includes(each))) ?? given;
    const member = memberFor(declared, value);
    if (!member) return value;
    for (const [key, part] of fixedParts(member)) {
      const before = partAt(value, key)?.value;
      const after = fill(before, part, [...path, key], [...around, member]);
      if (after !== before) Reflect.set(value as object, key, after);
    }
    return value;
  }

  const zero = bareZeroOf(root);
  return (filled ? fill(zero, root, [], []) : zero) as Infer<Target>;
}

function firstZero(members: readonly Type[]): unknown {
  for (const member of members) {
    try {
      return bareZeroOf(member);
    } catch (error) {
      if (!(error instanceof CallsightError)) throw error;
    }
  }
  return undefined;
}

function fixedParts(member: Type): Iterable<readonly [Key, Type]> {
  if (member.kind === "object") return member.fields;
  return member.kind === "tuple" ? member.elements.filter(({ kind }) => kind !== "rest").entries() : [];
}
