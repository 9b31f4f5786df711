import { CallsightError } from "callsight";

/** The engine error that `action` throws. Any other outcome fails the test. */
export function failureOf(action: () => unknown): CallsightError {
  try {
    action();
  } catch (error) {
    if (error instanceof CallsightError) return error;
    throw error;
  }
  throw new Error("expected an engine error, but nothing was thrown");
}
