/**
 * Reads up to 15 characters of digits, with an optional minus and one point between them. Anything else is `NaN`.
 * A double holds both the digits and the power of ten exactly, so their quotient is the double nearest to the text.
 */
export function readDigits(text: string): number {
  const { length } = text;
  const first = text.charCodeAt(0) === 45 ? 1 : 0;
  if (length === first || length > 15) return NaN;
  let value = 0;
  let scale = 0;
  for (let index = first; index < length; index++) {
    const digit = text.charCodeAt(index) - 48;
    if (digit >= 0 && digit <= 9) {
      value = value * 10 + digit;
      scale *= 10;
    } else if (digit === -2 && !scale && index > first) scale = 1;
    else return NaN;
  }
  if (scale) value /= scale;
  return first ? -value : value;
}
