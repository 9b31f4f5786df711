let isForbidden = false;
let serial = 0;

/**
 * The value of an expression that may use the keys of `constants` as names. The text is the engine's own: whatever
 * comes from a user goes in as a constant's value. Gives `undefined` where making code is forbidden, and never asks again.
 */
export function evaluate<Value>(expression: string, constants: Readonly<Record<string, unknown>>): Value | undefined {
  if (isForbidden) return undefined;
  // V8 shares what it learns among functions of equal text, and the point is that each learns of one type alone.
  const body = `"use strict"; const { ${Object.keys(constants)} } = constants; return ${expression}; // ${serial++}`;
  try {
    return new Function("constants", body)(constants);
  } catch (error) {
    // A stack that has run out says nothing of the next attempt.
    isForbidden = !(error instanceof RangeError);
    return undefined;
  }
}

/** Names each value by its position: `key0`, `key1` and so on. */
export function numbered(prefix: string, values: readonly unknown[]): Record<string, unknown> {
  return Object.fromEntries(values.map((value, index) => [prefix + index, value]));
}
