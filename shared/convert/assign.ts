import { isInstance } from "../errors/built-ins.js";
import { invalidDefinition } from "../errors/error.js";
import { requireType, type Type, type TypeLike } from "../types/type.js";
import { convertAt, errorAt } from "./convert-at.js";
import { refuse } from "./fault.js";
import { entriesOf, type Keyed } from "./keyed.js";
import { isKeyed, type MergePlan, planMerge, planWrite } from "./merge.js";
import { presentType } from "./present-type.js";
import { type ConvertOptions, settingsFor } from "./settings.js";
import { t } from "./t.js";
import { replaceElements, takeSteps } from "./writes.js";

/**
 * Converts `source` into an existing object, map, array or set, and returns that. An object or map keeps the keys that
 * the source lacks; an array or set gets the source's elements in place of its own. Without a type, the target's
 * present values say what each field is.
 *
 * @throws {CallsightError} `argument-type`, with the path to the part at fault. The target is then unchanged.
 * @example
 * assign({ port: 80, debug: false }, { port: "8080" }); // { port: 8080, debug: false }
 */
export function assign<Target extends object>(
  target: Target,
  source: unknown,
  type?: TypeLike,
  options?: ConvertOptions,
): Target {
  const plan: MergePlan = { settings: settingsFor(options), steps: [], ancestors: new Set() };
  const isList = Array.isArray(target) || isInstance(target, Set);
  if (!isList && !isKeyed(target)) throw invalidDefinition("an object, a map, an array or a set to assign to", target);
  const wanted = type === undefined ? rootType(target) : requireType(type);
  if (isList || !planMerge(target, source, wanted, [], plan)) {
    const whole = convertAt([], source, wanted, plan.settings);
    const fits = isList ? Array.isArray(whole) || isInstance(whole, Set) : isKeyed(whole);
    if (!fits) throw errorAt([], refuse(presentType(target), source, "it does not fit the target"));
    if (isList) plan.steps.push(replaceElements(target, whole as unknown[]));
    else for (const [key, item] of entriesOf(whole as Keyed)) planWrite(target, key, item, [], plan);
  }
  takeSteps(plan.steps);
  return target;
}

/** The target itself cannot be replaced by another instance of its class, so only its fields count. */
function rootType(target: object): Type {
  const type = presentType(target);
  return type.kind === "union" ? (type.members.at(-1) as Type) : type.kind === "instance" ? t.object({}) : type;
}
