import { t } from "../convert/t.js";
import { alternativesOf, type Type } from "../types/type.js";

export interface Member {
  readonly type: Type;
  /** Its kind; from the second of a kind on, with a count, as in `object#2`. */
  readonly label: string;
  /** Any word would do for a string, so such a member is tried last, or first for a word in quotes. */
  readonly takesText: boolean;
}

const known: WeakMap<Type, readonly Member[]> = /* @__PURE__ */ new WeakMap();

/** The members of a union, or of an enum that mixes kinds of values. Other types have none. */
export function labelledMembersOf(type: Type): readonly Member[] | undefined {
  if (type.kind !== "union" && type.kind !== "enum") return undefined;
  if (!known.has(type)) {
    const types = type.kind === "union" ? type.members : mixedValues(type.values).map((value) => t.literal(value));
    const counts = new Map<string, number>();
    const members = types.map((member): Member => {
      const cores = alternativesOf(member).filter((each) => !("inner" in each) && each.kind !== "lazy");
      const kind = cores[0]?.kind ?? "lazy";
      const count = (counts.get(kind) ?? 0) + 1;
      counts.set(kind, count);
      return { type: member, label: count > 1 ? `${kind}#${count}` : kind, takesText: cores.some(takesText) };
    });
    known.set(type, members);
  }
  const members = known.get(type);
  return type.kind === "union" || members?.length ? members : undefined;
}

function mixedValues<Value>(values: readonly Value[]): readonly Value[] {
  return values.some((value) => value == null || typeof value !== typeof values[0]) ? values : [];
}

function takesText(type: Type): boolean {
  const values = type.kind === "enum" ? type.values : type.kind === "literal" ? [type.value] : [];
  return type.kind === "string" || values.some((value) => typeof value === "string");
}
