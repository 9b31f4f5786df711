import { describeKey, describeValue, shorten } from "./describe-value.js";
import type { Path } from "./error.js";
import { nearest } from "./nearest.js";

/** Says that there is no `what` called `name`. */
export function unknownMessage(what: string, name: string, suggestion: string | undefined): string {
  return `unknown ${what} ${describeValue(name)}${didYouMean(suggestion)}`;
}

/** The end of a message that suggests a name. It is empty where there is none to suggest. */
export function didYouMean(name: string | undefined): string {
  return name === undefined ? "" : `; did you mean ${JSON.stringify(name)}?`;
}

/** Says that `name` is none of the known ones, and suggests the nearest. */
export function unknownAmong(
  what: string,
  name: string,
  known: Iterable<string>,
): { message: string; suggestion: string | undefined } {
  // A caller in JavaScript may pass anything for a name.
  const suggestion = typeof name === "string" ? nearest(name, known) : undefined;
  return { message: unknownMessage(what, name, suggestion), suggestion };
}

/** The end of a sentence about a missing key: a question where one of the `unused` keys is near it, or else nothing. */
export function misspellingHint(missing: string, unused: Iterable<string>): string {
  const slip = nearest(missing, unused);
  return slip === undefined ? "" : `; is ${JSON.stringify(slip)} misspelled?`;
}

export function unknownNameMessage(name: string, suggestion: string | undefined): string {
  return unknownMessage("name", name, suggestion);
}

export function duplicateNameMessage(name: string): string {
  return `${describeValue(name)} is already registered; pass { replace: true } to replace it`;
}

export function describeArgument(index: number, parameter: string | undefined): string {
  return `argument ${index + 1}${parameter ? ` (${parameter})` : ""}`;
}

/** Puts `subject` and the path, such as `at users[0].name`, before a sentence. */
export function located(subject: string, path: Path, sentence: string): string {
  const steps = path.map((key, index) => {
    const text = typeof key === "string" ? describeKey(key) : key;
    return typeof key === "string" && text === key ? `${index ? "." : ""}${key}` : `[${text}]`;
  });
  const place = `${subject}${steps.length ? ` at ${shorten(steps.join(""), 120)}` : ""}`.trim();
  return place ? `${place}: ${sentence}` : sentence;
}

export function mismatch(expected: string, got: string, reason?: string): string {
  return `expected ${expected}, got ${got}${reason ? ` (${reason})` : ""}`;
}
