/** A string literal in plain ASCII, so that no name can end a line, or reorder the text around it. */
export function quoted(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function isIdentifier(text: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(text);
}

/** A union in an order that depends on nothing but its members. */
export function unionText(members: readonly string[]): string {
  const distinct = new Set(members);
  if (distinct.has("unknown")) return "unknown";
  if (distinct.has("true") && distinct.has("false")) {
    distinct.add("boolean").delete("true");
    distinct.delete("false");
  }
  const last = ["null", "undefined"].filter((each) => distinct.delete(each));
  return [...[...distinct].sort(), ...last].join(" | ") || "never";
}
