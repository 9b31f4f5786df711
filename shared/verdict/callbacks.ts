import { convertersFor } from "../convert/custom.js";
import type { ConvertOptions, Settings } from "../convert/settings.js";
import { t } from "../convert/t.js";
import { builtInOf, validators } from "../convert/validators.js";
import { unknownAmong } from "../errors/messages.js";
import { define, isOptional, type Type, type Validator } from "../types/type.js";
import { somePart } from "./opaque.js";

/** Stands for a function of the user's, which analysis never runs. */
export const unknownFunction = (): undefined => undefined;

const inputs = new WeakMap<Type, Type>();

/** Stands for a Standard Schema, of which only the input type is known, and whether it coerces as those of zod do. */
export function schemaStandIn(label: string, input: Type, coerce = false): Type {
  const validate = (value: unknown): { value: unknown } => ({ value });
  const schema = { "~standard": { version: 1, vendor: label, validate }, def: { coerce } } as const;
  const type = define({ kind: "schema", schema, label, optional: isOptional(input) });
  inputs.set(type, input);
  return type;
}

export function inputOfSchema(type: Type): Type | undefined {
  return inputs.get(type);
}

const openObjects = new WeakSet<Type>();

/** Marks an object in a schema's input type that has an index signature, and so keeps the keys that it does not list. */
export function withOtherKeys(type: Type): Type {
  openObjects.add(type);
  return type;
}

export function keepsOtherKeys(type: Type): boolean {
  return openObjects.has(type);
}

/** Why the first use of these types throws, where they name a validator that is neither built in nor in the options. */
export function unknownValidator(
  types: readonly Type[],
  { validators: given = {} }: ConvertOptions,
): string | undefined {
  const known = Object.keys({ ...validators, ...given });
  let message: string | undefined;
  const isUnknown = (part: Type): boolean => {
    const named = part.kind === "validated" ? part.validators.filter((each) => each["~find"]) : [];
    const name = named.map(({ rule = "" }) => rule).find((rule) => !known.includes(rule));
    if (name !== undefined) message = unknownAmong("validator", name, known).message;
    return name !== undefined;
  };
  types.some((type) => somePart(type, isUnknown));
  return message;
}

/** Whether a validator runs only the engine's code. A pattern is the user's, and may take for ever to match. */
export function isBuiltIn(validator: Validator<never>, settings?: Settings): boolean {
  const rule = builtInOf(validator)?.rule;
  if (rule === undefined || rule === "pattern") return false;
  return !(validator["~find"] && Object.hasOwn(settings?.validators ?? {}, rule));
}

/** Whether a value that is not refused here may still be refused at run time, by the user's code or an unread type. */
export function isUndecided(type: Type): boolean {
  return somePart(
    type,
    (part) =>
      part.kind === "schema" ||
      part.kind === "opaque" ||
      (part.kind === "validated" && !part.validators.every((each) => isBuiltIn(each))),
  );
}

/** Whether the user's code may convert any value at all to this very type. */
export function isCustom(type: Type, settings: Settings): boolean {
  return convertersFor(type, settings).length > 0;
}

/** The types that the converter uses on the way to these kinds. */
const helpers: Partial<Record<Type["kind"], readonly Type[]>> = {
  literal: [t.number, t.bigint, t.string, t.boolean],
  enum: [t.number, t.bigint, t.string, t.boolean],
  bytes: [t.uint8],
  record: [t.string],
};

/** Whether converting to a type may run the user's code. If so, trying it on a constant proves nothing. */
export function callsBack(type: Type, settings: Settings): boolean {
  return somePart(type, (part) => {
    if (
      part.kind === "schema" ||
      (part.kind === "validated" && !part.validators.every((each) => isBuiltIn(each, settings)))
    )
      return true;
    if (part.kind === "date" && settings.parseDate) return true;
    if (typeof settings.separator === "function" && ("element" in part || part.kind === "tuple")) return true;
    return [part, ...(helpers[part.kind] ?? [])].some((each) => isCustom(each, settings));
  });
}
