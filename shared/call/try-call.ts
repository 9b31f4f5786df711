import { CallsightError, isBadDefinition } from "../errors/error.js";
import type { Apply } from "./plan.js";
import { after } from "./promises.js";

/** The result of a call, or a promise of it. `call` is to reach the function through the `apply` that it is given. */
export function tryCall(call: (apply: Apply) => unknown): unknown {
  // The class of an error does not tell, since the function may itself make a bad call.
  let started = false;
  const failed = (error: unknown): unknown => ({
    ok: false,
    badCall: !started && error instanceof CallsightError && !isBadDefinition(error),
    error,
  });
  try {
    const result = call((...parts) => {
      started = true;
      return Reflect.apply(...parts);
    });
    return after(result, (value) => ({ ok: true, value }), failed);
  } catch (error) {
    return failed(error);
  }
}
