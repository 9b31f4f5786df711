/** A key, and where it is written: `start` and `end` enclose it without its dot, brackets or quotes. */
export interface PathSegment {
  /** A number only where it is written as `[0]`. */
  readonly key: string | number;
  readonly start: number;
  readonly end: number;
}

export interface ParsedPath {
  /** Up to the problem, with a half-typed last one, so that `a.` and `a["b` can be completed. */
  readonly segments: readonly PathSegment[];
  readonly problem?: { readonly message: string; readonly start: number; readonly end: number };
}

interface Step {
  readonly segment?: PathSegment;
  /** Where the next segment starts, or where `expected` is missing. */
  readonly next: number;
  readonly expected?: string | undefined;
}

/** Reads a path such as `a.b[0]["c.d"]`. Empty text has no segments. It never throws. */
export function parsePath(text: string): ParsedPath {
  const segments: PathSegment[] = [];
  for (let at = 0; at < text.length; ) {
    const { segment, next, expected } = readStep(text, at);
    if (segment) segments.push(segment);
    if (expected) {
      const message = `expected ${expected} at offset ${next}`;
      return { segments, problem: { message, start: next, end: Math.min(next + 1, text.length) } };
    }
    at = next;
  }
  return { segments };
}

function readStep(text: string, at: number): Step {
  if (text[at] === "[") return /["']/.test(text.charAt(at + 1)) ? readQuoted(text, at + 2) : readIndex(text, at + 1);
  if (at === 0) return readName(text, 0);
  return text[at] === "." ? readName(text, at + 1) : { next: at, expected: '"." or "["' };
}

function readName(text: string, start: number): Step {
  let end = start;
  while (end < text.length && !".[]".includes(text.charAt(end))) end++;
  const segment = { key: text.slice(start, end), start, end };
  return { segment, next: end, expected: end === start ? "a key" : undefined };
}

function readIndex(text: string, start: number): Step {
  let end = start;
  while (/\d/.test(text.charAt(end))) end++;
  const key = indexOf(text.slice(start, end));
  return key === undefined
    ? { next: start, expected: "an index or a quoted key" }
    : close(text, { key, start, end }, end);
}

function readQuoted(text: string, start: number): Step {
  const quote = text[start - 1];
  let key = "";
  let end = start;
  for (; end < text.length && text[end] !== quote; end++) {
    if (text[end] === "\\" && end + 1 < text.length) end++;
    key += text[end];
  }
  const segment = { key, start, end };
  return end < text.length ? close(text, segment, end + 1) : { segment, next: end, expected: "a closing quote" };
}

function close(text: string, segment: PathSegment, at: number): Step {
  return text[at] === "]" ? { segment, next: at + 1 } : { segment, next: at, expected: '"]"' };
}

/** The position that a key spells, in the one way that JavaScript writes it. */
export function indexOf(key: string | number): number | undefined {
  const index = Number(key);
  return Number.isSafeInteger(index) && index >= 0 && String(index) === String(key) ? index : undefined;
}
