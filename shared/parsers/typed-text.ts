/**
 * Trims text, and puts ASCII in place of the minus sign and of full-width characters. Unicode's own normalization is
 * not applied to the rest, since it would turn `10²` into `102`.
 */
export function toAscii(text: string): string {
  return text
    .trim()
    .replaceAll("\u2212", "-")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
}
