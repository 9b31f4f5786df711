/** How deep a type may nest, and how deep a value is followed. */
export const MAX_DEPTH = 500;

/**
 * Whether the call stack ran out. The limits on types and on values each leave room, but a recursive type with very
 * many layers in each turn multiplies the two. Engines agree on no class for this error.
 */
export function isStackOverflow(error: unknown): boolean {
  return /^(?:Range|Internal)Error: .*(?:call stack|recursion)/.test(error instanceof Error ? `${error}` : "");
}

export const TOO_DEEP_FOR_TYPE = "nested too deeply for its type";

/** The most arguments in one call. Engines overflow their stack not far above this, and an iterable may never end. */
export const MAX_ARGUMENTS = 65_535;

/** The most issues in one error. A long list of bad elements must not make a far longer response. */
export const MAX_ISSUES = 100;
