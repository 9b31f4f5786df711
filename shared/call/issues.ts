import { issuesOf } from "../convert/issues.js";
import type { Settings } from "../convert/settings.js";
import { t } from "../convert/t.js";
import type { Issue } from "../errors/error.js";
import { optionalOf, type Type } from "../types/type.js";
import { keysOf, type Parameter } from "./signature.js";

/**
 * Every fault of some arguments, or else `known`. They are converted as the fields of one object, so that each path
 * starts with a parameter's name. A hole is an argument that was left out, and those before `from` are already converted.
 */
export function argumentIssues(
  parameters: readonly Parameter[],
  args: readonly unknown[],
  settings: Settings,
  from: number = 0,
  known?: Issue[],
): Issue[] {
  const keys = keysOf(parameters);
  const fields: Record<string, Type> = {};
  const given: Record<string, unknown> = {};
  for (const [index, { type, optional, rest }] of parameters.entries()) {
    const key = keys[index] as string;
    if (rest) {
      // The converted elements keep their places, and are not converted again.
      fields[key] = t.tuple([...args.slice(index, from).map(() => t.unknown), type]);
      given[key] = args.slice(index);
    } else if (index >= from) {
      fields[key] = optional ? optionalOf(type) : type;
      if (index in args) given[key] = args[index];
    }
  }
  return issuesOf(given, t.object(fields), settings, known);
}
