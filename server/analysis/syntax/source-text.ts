const namedEscapes: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\\": "\\\\" };

/** Spells `text` for the inside of a string literal that `quote` opens. */
export function escapeForQuote(text: string, quote: string): string {
  return text.replace(/["'`\\\p{Cc}\p{Cs}\u2028\u2029]|\$(?=\{)/gu, (character) => {
    if (character === "$") return quote === "`" ? "\\$" : character;
    if (`"'\``.includes(character)) return character === quote ? `\\${character}` : character;
    return namedEscapes[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** Writes a constant as the literal that stands for it, on one line. */
export function literalOf(value: unknown): string {
  if (typeof value === "string") return `"${escapeForQuote(value, '"')}"`;
  if (typeof value === "bigint") return `${value}n`;
  if (Array.isArray(value)) return `[${value.map(literalOf).join(", ")}]`;
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  const fields: string[] = Object.entries(value).map(([key, field]) => `${keySource(key)}: ${literalOf(field)}`);
  return fields.length === 0 ? "{}" : `{ ${fields.join(", ")} }`;
}

/** Writes the key of an object literal, in `quote` if it is given or the key needs quotes. */
export function keySource(key: string, quote?: string): string {
  const mark: string = quote ?? '"';
  const quoted: string = mark + escapeForQuote(key, mark) + mark;
  // Unless it is computed, this key sets the prototype.
  if (key === "__proto__") return `[${quoted}]`;
  return quote === undefined && /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(key) ? key : quoted;
}
