import { requireFunction } from "../errors/error.js";
import { annotationsOf } from "../types/annotations.js";
import { alternativesOf, type Class, isType, membersOf, requireClassOrType, type Type } from "../types/type.js";
import { memberFor } from "./structure.js";

/** Replaces the values of one class or type. Made with `adapter`. */
export interface Adapter {
  /** The replacement, or nothing for a value that is not of the adapter's class or type. */
  readonly adapt: (value: unknown, type: Type | undefined) => { readonly value: unknown } | undefined;
}

/**
 * Says what `toPlain` or `clone` makes of the instances of a class, or of the values declared with a type: that very
 * type, or one of the same `.named` name. It is not asked about `null` or `undefined`.
 *
 * @example
 * toPlain(event, { adapters: [adapter(Date, (date) => date.getTime())] });
 */
export function adapter<Value>(target: Class<Value> | Type<Value>, adapt: (value: Value) => unknown): Adapter {
  requireClassOrType(target);
  requireFunction(adapt);
  return {
    adapt(value, type) {
      const matches = isType(target) ? type && isDeclaredAs(target, type, value) : value instanceof (target as Class);
      return matches && value != null ? { value: adapt(value as Value) } : undefined;
    },
  };
}

function isDeclaredAs(target: Type, type: Type, value: unknown): boolean {
  const { name } = annotationsOf(target);
  const found = alternativesOf(type).find((each) => each === target || (name && annotationsOf(each).name === name));
  if (!found) return false;
  return membersOf(type).length === 1 || membersOf(found).includes(memberFor(type, value) as Type);
}

export function adapted(adapters: readonly Adapter[], value: unknown, type?: Type): { value: unknown } | undefined {
  for (const each of adapters) {
    const result = each.adapt(value, type);
    if (result) return result;
  }
  return undefined;
}
