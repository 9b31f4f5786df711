import { badValue } from "../errors/error.js";

export function requireText(text: unknown): string {
  if (typeof text !== "string") throw badValue([], "a string", text);
  return text;
}
