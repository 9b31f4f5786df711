import { type CallOptions, callSettingsFor } from "../call/options.js";
import { isInjected, planFor } from "../call/plan.js";
import { arityOf, parameterAt, slotsOf, valueType } from "../convert/binder.js";
import { compile } from "../convert/compile.js";
import { FAILED } from "../convert/fault.js";
import type { Type } from "../types/type.js";
import { callsBack } from "./callbacks.js";
import { unlessInvalid } from "./judge.js";
import { hasOpaquePart, somePart, unknownValue } from "./opaque.js";

/** What a function gets for the argument at `index`. Nothing where it is refused, or the user's code has a say. */
export function convertedArgument(
  declared: readonly Type[],
  index: number,
  given: unknown,
  options: CallOptions,
): { value: unknown } | undefined {
  return unlessInvalid(undefined, () => {
    const settings = callSettingsFor(options);
    const suppliers = settings.resolvers?.filter(({ kind }) => kind !== "receiver") ?? [];
    if (suppliers.some(({ target }) => typeof target !== "function" && hasOpaquePart(target))) return undefined;
    // Without its input a resolver injects, which shows the parameters that it matches.
    const resolvers = settings.resolvers?.map((resolver) => ({ ...resolver, input: undefined }));
    const supplied = planFor({ types: declared }, { ...settings, resolvers }).types.map(isInjected);
    const passed = planFor({ types: declared }, settings).types.flatMap((type, position) =>
      isInjected(type) ? [] : [{ type, isResolved: supplied[position] }],
    );
    const types = passed.map(({ type }) => type);
    // A parameter that could not be read may be an injected one, which moves up those after it.
    if (index >= arityOf(slotsOf(types)).max || types.slice(0, index + 1).some(hasOpaquePart)) return undefined;
    const { type, isResolved } = parameterAt(passed, index);
    if (isResolved || callsBack(type, settings.conversion) || somePart(type, isMadeByUser)) return undefined;
    const value = compile(valueType(type), settings.conversion)(given);
    return value === FAILED ? undefined : { value };
  });
}

function isMadeByUser(part: Type): boolean {
  if (part.kind === "default") return typeof part.value === "function" || holdsUnknown(part.value);
  return "class" in part && part.class !== undefined;
}

function holdsUnknown(value: unknown): boolean {
  return typeof value === "object" && value !== null ? Object.values(value).some(holdsUnknown) : value === unknownValue;
}
