import { isStackOverflow, MAX_DEPTH, TOO_DEEP_FOR_TYPE } from "../errors/limits.js";
import type { Type } from "../types/type.js";
import { type Converter, FAILED, type Fault, latestFault, refuse, refuseAgain } from "./fault.js";

interface Visit {
  result: unknown;
  /** Absent while the visit is under way, and after a success. */
  fault?: Fault;
}

/**
 * What each lazy type made of each object during the outermost conversion. Beside revealing cycles, it keeps the
 * members of a recursive union from converting the same parts over and over, which would take exponential time.
 */
const visits: Map<Converter, Map<unknown, Visit>> = /* @__PURE__ */ new Map();
let depth = 0;

/** Conversion follows a value only as deep as its type goes, so only `lazy` needs a limit and a check for cycles. */
export function lazyConverter(type: Type, compileTarget: () => Converter): Converter {
  let target: Converter | undefined;
  return (value) => {
    target ??= compileTarget();
    const seen = visits.get(target) ?? new Map<unknown, Visit>();
    const isObject = typeof value === "object" && value !== null;
    const earlier = seen.get(value);
    if (earlier?.fault) return refuseAgain(earlier.fault);
    if (earlier) return earlier.result === FAILED ? refuse(type, value, isObject ? "a cycle" : "") : earlier.result;
    if (depth >= MAX_DEPTH) return refuse(type, value, `nested more than ${MAX_DEPTH} levels deep`);
    const visit: Visit = { result: FAILED };
    visits.set(target, seen.set(value, visit));
    depth++;
    try {
      visit.result = target(value);
      if (visit.result === FAILED) visit.fault = { ...latestFault };
      return visit.result;
    } catch (error) {
      if (depth > 1 || !isStackOverflow(error)) throw error;
      return refuse(type, value, TOO_DEEP_FOR_TYPE);
    } finally {
      if (--depth === 0) visits.clear();
      // Equal text in two places must not become one shared object.
      if (!isObject) seen.delete(value);
    }
  };
}
