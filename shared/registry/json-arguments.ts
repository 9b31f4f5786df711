import { keyOf, type Signature } from "../call/signature.js";
import { describeValue } from "../errors/describe-value.js";
import { CallsightError } from "../errors/error.js";
import { describeArgument, mismatch, unknownMessage } from "../errors/messages.js";
import { nearest } from "../errors/nearest.js";
import { readJson } from "../parsers/json.js";

/** The arguments that JSON text holds, by position or by name. */
export function jsonArguments({ name, parameters }: Signature, text: string): unknown[] {
  const given = typeof text === "string" && (readJson(text, "[") ?? readJson(text, "{"));
  if (Array.isArray(given)) return given;
  if (!given) {
    const expected = "a JSON array or object";
    throw new CallsightError("argument-type", `${name}: ${mismatch(expected, describeValue(text), undefined)}`, {
      expected,
      received: text,
    });
  }
  const keys = parameters.map(keyOf);
  const args: unknown[] = [];
  for (const [key, value] of Object.entries(given)) {
    const index = keys.indexOf(key);
    if (index < 0) {
      const suggestion = nearest(key, keys);
      throw new CallsightError("unknown-argument", `${name}: ${unknownMessage("argument", key, suggestion)}`, {
        path: [key],
        received: key,
        suggestion,
      });
    }
    args[index] = value;
  }
  const absent = parameters.findIndex(({ optional, rest }, index) => !optional && !rest && !(index in args));
  if (absent >= 0) {
    throw new CallsightError("argument-count", `${name}: ${describeArgument(absent, keys[absent])} is missing`, {
      path: [absent],
    });
  }
  return Array.from(args).flatMap((value, index) => (parameters[index]?.rest ? value : [value]));
}
