import { describeValue } from "../errors/describe-value.js";
import { define, type Type } from "../types/type.js";

/** What a schema expected where it found an issue. The standard has no field for it, but most libraries add one. */
export function expectedByIssue(issue: object | undefined): Type {
  const { expected, values, origin } = (issue ?? {}) as Record<string, unknown>;
  const label = Array.isArray(values)
    ? values.map((value) => describeValue(value)).join(" | ")
    : typeof expected === "string"
      ? expected
      : `a valid ${typeof origin === "string" ? origin : "value"}`;
  return define({ kind: "opaque", label });
}
