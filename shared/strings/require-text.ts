import { describeValue } from "../errors/describe-value.js";
import { CallsightError } from "../errors/error.js";
import { mismatch } from "../errors/messages.js";

export function requireText(text: unknown): string {
  if (typeof text === "string") return text;
  const expected = "a string";
  throw new CallsightError("argument-type", mismatch(expected, describeValue(text), ""), { expected, received: text });
}
