import type { Type } from "../types/type.js";
import { type Converter, FAILED, type Fault, latestFault, refuse, refuseAgain } from "./fault.js";

/**
 * Among the faults of a union's members, that of the member which was probably meant: the first that got deepest into
 * the value, or else the first that only a validator refused. One that stopped at a literal field does not count, since
 * that is how a tagged member turns a value away.
 */
export function likeliestFault<Each extends Pick<Fault, "type" | "path">>(faults: readonly Each[]): Each | undefined {
  let best: Each | undefined;
  for (const fault of faults) {
    const depth = fault.path.length;
    if (depth > (best?.path.length ?? 0) && (depth > 1 || fault.type.kind !== "literal")) best = fault;
  }
  return best ?? faults.find(({ type }) => type.kind === "validated");
}

/**
 * `strict` holds the members' strict converters, and `lenient` those of the later attempts, in order. Loose mode tries
 * every member safely first, so that it never changes a result that safe mode gives.
 */
export function unionConverter(type: Type, strict: readonly Converter[], lenient: readonly Converter[]): Converter {
  const attempts = [...strict, ...lenient];
  // Only the last attempt at each member explains a refusal: the earlier ones also fail on what would convert.
  const firstOfLastPass = lenient.length;
  return (value) => {
    let result: unknown = FAILED;
    let faults: Fault[] | undefined;
    for (let index = 0; index < attempts.length && (result === FAILED || index < strict.length); index++) {
      const converted = (attempts[index] as Converter)(value);
      if (converted !== FAILED) {
        // A member that keeps the value whole wins over an earlier one that drops keys or adds defaults.
        if (Object.is(converted, value)) return value;
        if (result === FAILED) result = converted;
      } else if (index >= firstOfLastPass && (latestFault.path.length || latestFault.type.kind === "validated")) {
        faults ??= [];
        faults.push({ ...latestFault });
      }
    }
    if (result !== FAILED) return result;
    const fault = faults && likeliestFault(faults);
    return fault ? refuseAgain(fault) : refuse(type, value);
  };
}
