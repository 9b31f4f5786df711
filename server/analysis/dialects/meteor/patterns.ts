import { type Type, t } from "../../../../shared/analysis.js";

/** What a `check` lets through. A part that cannot be read is `any`. */
export type Pattern =
  | { readonly kind: "any" }
  | { readonly kind: "scalar"; readonly type: Type }
  | { readonly kind: "absent" }
  | { readonly kind: "array"; readonly element: Pattern }
  | ObjectPattern
  /** Any value from which reading the key gives a match, as `check(value.key, …)` demands. */
  | { readonly kind: "property"; readonly key: string; readonly pattern: Pattern }
  | { readonly kind: "oneOf"; readonly choices: readonly Pattern[] }
  | { readonly kind: "allOf"; readonly parts: readonly Pattern[] };

export interface ObjectPattern {
  readonly kind: "object";
  readonly fields: ReadonlyMap<string, { readonly pattern: Pattern; readonly optional: boolean }>;
  /** Whether it takes further keys. */
  readonly isOpen: boolean;
}

export const anyPattern: Pattern = { kind: "any" };
export const nullPattern: Pattern = { kind: "scalar", type: t.literal(null) };

export function orAbsent(...choices: Pattern[]): Pattern {
  return { kind: "oneOf", choices: [...choices, { kind: "absent" }] };
}

export function allOf(patterns: readonly Pattern[]): Pattern {
  const parts = patterns.flatMap((each) => (each.kind === "allOf" ? each.parts : each.kind === "any" ? [] : [each]));
  return parts.length > 1 ? { kind: "allOf", parts } : (parts[0] ?? anyPattern);
}

/** Whether a value that is left out may match. */
export function takesAbsence(pattern: Pattern): boolean {
  switch (pattern.kind) {
    case "any":
    case "absent":
      return true;
    case "property":
      return takesAbsence(pattern.pattern);
    case "oneOf":
      return pattern.choices.some(takesAbsence);
    case "allOf":
      return pattern.parts.every(takesAbsence);
    default:
      return false;
  }
}

/** The engine's type for the values that match, for messages, hover and completion. It leaves out `undefined`. */
export function typeOfPattern(pattern: Pattern): Type {
  switch (pattern.kind) {
    case "any":
      return t.unknown;
    case "absent":
      return t.literal(undefined);
    case "scalar":
      return pattern.type;
    case "array":
      return t.array(typeOfPattern(pattern.element));
    case "oneOf": {
      const types = pattern.choices.filter(({ kind }) => kind !== "absent").map(typeOfPattern);
      return types.length > 1 ? t.union(types) : (types[0] ?? t.literal(undefined));
    }
    case "object":
    case "property":
      return objectType([pattern]);
    case "allOf": {
      const other = pattern.parts.find(({ kind }) => kind !== "object" && kind !== "property");
      return other ? typeOfPattern(other) : objectType(pattern.parts);
    }
  }
}

function objectType(parts: readonly Pattern[]): Type {
  const fields = parts.flatMap((part) => {
    if (part.kind === "object") return [...part.fields].map(([key, field]) => ({ key, ...field }));
    return part.kind === "property" ? [{ ...part, optional: takesAbsence(part.pattern) }] : [];
  });
  if (fields.length === 0 && parts.every((part) => part.kind === "object" && part.isOpen)) return t.record(t.unknown);
  const types = [...new Set(fields.map(({ key }) => key))].map((key) => {
    const own = fields.filter((field) => field.key === key);
    const type = typeOfPattern(allOf(own.map(({ pattern }) => pattern)));
    return [key, own.every(({ optional }) => optional) ? type.optional() : type];
  });
  return t.object(Object.fromEntries(types.filter(([key]) => key !== "__proto__")));
}
