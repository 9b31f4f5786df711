import { describeType, optionalMark, whenPresent } from "../types/describe.js";
import { hasKind, isOptional, type Type } from "../types/type.js";
import type { CallSettings } from "./options.js";
import { isInjected, type Plan } from "./plan.js";

export interface Parameter {
  /** From the option `names`, or else from the function's source at run time. Absent where neither has one. */
  readonly name: string | undefined;
  /** For a parameter that `resolve` supplies, the resolver's input type. */
  readonly type: Type;
  readonly optional: boolean;
  readonly rest: boolean;
}

/** Your own data about an entry, such as who may call it. Augment this interface to give your keys a type. */
export interface Meta {
  readonly [key: string]: unknown;
}

/** What a callable, an entry of a registry or a method of a tree tells of itself. */
export interface Signature {
  readonly name: string;
  readonly doc: string | undefined;
  /** The parameters that a caller passes, which leaves out those that are injected. */
  readonly parameters: readonly Parameter[];
  readonly returns: Type | undefined;
  /** Whether the function is written as a method, or the type of `this` was declared. */
  readonly isMethod: boolean;
  /** What `register` was given for an entry of a registry. */
  readonly meta?: Meta | undefined;
}

export function parametersOf(
  { types }: Plan,
  names: readonly (string | undefined)[],
  { missing }: CallSettings,
): Parameter[] {
  return types
    .map((type, index) => {
      const rest = type.kind === "rest";
      return { name: names[index], type, optional: isOptional(type) || (missing === "zero" && !rest), rest };
    })
    .filter(({ type }) => !isInjected(type));
}

/** A signature as TypeScript would write it, such as `add(a: int, b?: int): int`. */
export function describeSignature({ name, parameters, returns }: Signature): string {
  const labels = parameters.map(({ name, type, rest }, index) => {
    const [label, text] = [name ?? `arg${index + 1}`, describeType(whenPresent(type))];
    return rest ? `...${label}: ${text.slice(3)}` : `${label}${optionalMark(type)}: ${text}`;
  });
  return `${name}(${labels.join(", ")})${returns ? `: ${describeType(returns)}` : ""}`;
}

/**
 * The keys of the parameters among arguments by name. In `(id, { force })`, the pattern has no name, and goes by
 * `options`. Any other parameter without a name goes by its position.
 */
export function keysOf(parameters: readonly Pick<Parameter, "name" | "type">[]): string[] {
  const names = parameters.map(({ name }) => name);
  for (const [index, { name, type }] of parameters.entries()) {
    if (name) continue;
    const isOptions = names.length > 1 && hasKind(type, "object", "schema") && !names.includes("options");
    names[index] = isOptions ? "options" : `${index}`;
  }
  return names as string[];
}
