import { discardPromise } from "../errors/built-ins.js";
import { invalidDefinition } from "../errors/error.js";
import type { Type } from "../types/type.js";
import { type Converter, FAILED, refuse } from "./fault.js";
import type { Settings } from "./settings.js";

export function validatedConverter(
  type: Extract<Type, { kind: "validated" }>,
  settings: Settings,
  inner: Converter,
): Converter {
  const validators = type.validators.map((validator) => validator["~find"]?.(settings) ?? validator);
  return (value) => {
    const converted = inner(value);
    if (converted === FAILED || converted == null) return converted;
    for (const validator of validators) {
      const answer: unknown = validator(converted as never);
      if (discardPromise(answer)) throw invalidDefinition("a synchronous validator", answer);
      if (answer !== true && answer !== undefined) {
        return refuse(type, value, (got) => `expected ${got} to be ${answer || "valid"}`);
      }
    }
    return converted;
  };
}
