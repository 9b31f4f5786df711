/** Whether text is an absolute URL as it is sent: with an escape for each character that RFC 3986 does not allow. */
export function isUri(text: string): boolean {
  return !/[^!-~]|["<>\\^`{|}]|%(?![\da-f]{2})/i.test(text) && URL.canParse(text);
}
