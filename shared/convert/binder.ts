import { invalidDefinition } from "../errors/error.js";
import { describeArgument, mismatch } from "../errors/messages.js";
import { describeType } from "../types/describe.js";
import { hasKind, isOptional, type Type } from "../types/type.js";
import { type Converter, FAILED, type Fault, gatherFault, refuseAll } from "./fault.js";
import type { Settings } from "./settings.js";

/** What the arity rule has to know of a parameter, or of an element of a tuple. */
export interface Slot {
  readonly name?: string | undefined;
  readonly optional: boolean;
  readonly rest: boolean;
}

export interface Arity {
  readonly min: number;
  readonly max: number;
}

export function requireRestLast(types: readonly Type[]): void {
  if (types.slice(0, -1).some(({ kind }) => kind === "rest")) {
    throw invalidDefinition("a rest only in the last place", types.map(describeType).join(", "));
  }
}

export function slotsOf(types: readonly Type[]): Slot[] {
  return types.map((type, index) => ({
    optional: isOptional(type),
    rest: index === types.length - 1 && (type.kind === "rest" || hasKind(type, "opaque")),
  }));
}

/** An optional parameter before a required one has to be passed, if only as `undefined`. */
export function arityOf(slots: readonly Slot[]): Arity {
  return {
    min: slots.findLastIndex(({ optional, rest }) => !optional && !rest) + 1,
    max: slots.at(-1)?.rest ? Infinity : slots.length,
  };
}

export function accepts({ min, max }: Arity, count: number): boolean {
  return count >= min && count <= max;
}

/** The parameter that takes the argument at `index`, given that the count is right. */
export function parameterAt<Parameter>(parameters: readonly Parameter[], index: number): Parameter {
  return parameters[index < parameters.length ? index : parameters.length - 1] as Parameter;
}

/** The type of each single value that a parameter takes. */
export function valueType(type: Type): Type {
  return type.kind === "rest" ? type.element : type;
}

export function describeArity({ min, max }: Arity, noun: string): string {
  const open = max === Infinity;
  const count = open ? `at least ${min}` : min === max ? min : min ? `${min} to ${max}` : `at most ${max}`;
  return `${count} ${noun}${(open ? min : max) === 1 ? "" : "s"}`;
}

/** Why a tuple refuses a list of another length. */
export function lengthReason(arity: Arity): string {
  return `it takes ${describeArity(arity, "element")}`;
}

/** The message for a wrong number of arguments. With `open`, any number may follow those that were counted. */
export function countMessage(name: string, slots: readonly Slot[], count: number, open: boolean): string {
  const arity = arityOf(slots);
  const sentence = mismatch(describeArity(arity, "argument"), `${open ? "at least " : ""}${count}`);
  return `${name}: ${sentence}${count < arity.min ? `; ${describeArgument(count, slots[count]?.name)} is missing` : ""}`;
}

export interface Binder extends Arity {
  readonly converters: readonly Converter[];
  /** Converts a list of an accepted length in place, and fills in defaults. After `false`, `latestFault` says why. */
  readonly bind: (values: unknown[]) => boolean;
}

export function createBinder(
  types: readonly Type[],
  compile: (type: Type, index: number) => Converter,
  settings?: Settings,
): Binder {
  requireRestLast(types);
  const { min, max } = arityOf(slotsOf(types));
  const converters = types.map((type, index) => compile(valueType(type), index));
  const fixed = max === Infinity ? types.length - 1 : types.length;
  const bind = (values: unknown[]): boolean => {
    const count = values.length;
    let faults: Fault[] | undefined;
    for (let index = 0; index < count || index < fixed; index++) {
      const value = (converters[Math.min(index, fixed)] as Converter)(index < count ? values[index] : undefined);
      if (value === FAILED) {
        faults = gatherFault(index, settings, faults);
        if (!faults) return false;
      }
      // What was left out and has no default stays out, so that the function sees as many arguments as were passed.
      if (index < count) values[index] = value;
      else if (value !== undefined) {
        while (values.length < index) values.push(undefined);
        values.push(value);
      }
    }
    if (faults) refuseAll(faults);
    return !faults;
  };
  return { min, max, converters, bind };
}
