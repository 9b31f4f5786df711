/**
 * Text as the parsers read it: trimmed, in lower case, with single spaces, and with ASCII in place of the minus sign
 * and of full-width characters. Unicode's own normalization is not applied to the rest, since it turns `10²` into `102`.
 */
export function foldText(text: string): string {
  return text
    .trim()
    .replace(/\s+/g, " ")
    .replace(/\u2212/g, "-")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .toLowerCase();
}
