const IPV4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;

export function isIpAddress(text: string): boolean {
  if (text.length > 45) return false;
  if (!text.includes(":")) return IPV4.test(text);
  // An IPv4 address may stand for the last two groups.
  const hex = text.replace(/[^:]*$/, (last) => (IPV4.test(last) ? "0:0" : last));
  const halves = hex.split("::");
  const groups = halves.flatMap((half) => (half ? half.split(":") : []));
  const fits = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return fits && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}
