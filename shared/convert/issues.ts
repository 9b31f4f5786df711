import type { Issue } from "../errors/error.js";
import type { Type } from "../types/type.js";
import { compile } from "./compile.js";
import { FAILED, issueOf, latestFault, releaseFault } from "./fault.js";
import { type Settings, settingsFor } from "./settings.js";

/**
 * Every fault of a value, or else `known`. A conversion stops at its first fault, so this converts once more, with
 * converters of its own that go on. A value that converts therefore pays nothing for it.
 */
export function issuesOf(value: unknown, type: Type, settings: Settings, known: Issue[] = []): Issue[] {
  try {
    const isRefused = compile(type, settingsFor(settings, { "~faults": "all" }))(value) === FAILED;
    if (isRefused) return (latestFault.all ?? [latestFault]).map(issueOf);
  } catch {
    // A validator may throw on a part that the first conversion never reached. The fault that is known still stands.
  } finally {
    releaseFault();
  }
  return known;
}
