import { hasKind, isOptional, type Type } from "./type.js";

/**
 * The `.default()` that conversion gives for a missing value, looking through modifiers, `lazy` and unions. In a union
 * it is that of the first member which has one, unless some member takes `undefined` as it is: a member that keeps a
 * value unchanged wins over every other.
 */
export function defaultOf(type: Type): { readonly value: unknown } | undefined {
  // This also refuses a lazy type without end, so the search below is finite.
  if (!hasKind(type, "default")) return undefined;
  let first: { readonly value: unknown } | undefined;
  const seen = new Set<Type>();
  const pending = [type];
  for (let each = pending.pop(); each; each = pending.pop()) {
    if (seen.has(each)) continue;
    seen.add(each);
    if (mayKeepUndefined(each)) return undefined;
    if (each.kind === "default") {
      if (each.value === undefined) return each;
      first ??= each;
    } else if ("inner" in each) pending.push(each.inner);
    else if (each.kind === "lazy") pending.push(each.resolve());
    else if (each.kind === "union") for (const member of each.members.toReversed()) pending.push(member);
  }
  return first;
}

/** Whether a type may itself answer `undefined` with `undefined`, without asking a type that it wraps. */
function mayKeepUndefined(type: Type): boolean {
  switch (type.kind) {
    case "unknown":
    case "context":
    case "opaque":
      return true;
    case "optional":
      return !isOptional(type.inner);
    case "schema":
      return type.optional;
    case "literal":
      return type.value === undefined;
    case "enum":
      return type.values.includes(undefined);
    default:
      return false;
  }
}
