import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";

/** Larger files are bundles or data. They are not read. */
export const maximumFileBytes = 8 * 1024 * 1024;

/** The text of a file as an editor shows it, or nothing where it is missing, unreadable or too large. */
export function readText(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() && stats.size <= maximumFileBytes ? wellFormed(decodeText(readFileSync(path))) : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a file's bytes say how it is encoded, so that an editor which opens it gets the text that `readText` gives. */
export function hasEvidentEncoding(path: string): boolean {
  try {
    const bytes = readFileSync(path);
    return isUtf8(bytes) || /^(?:fffe|feff)$/.test(bytes.toString("hex", 0, 2));
  } catch {
    return false;
  }
}

/** Half of a surrogate pair cannot be sent to the compiler. What stands in for it has the same length. */
export function wellFormed(text: string): string {
  return /[\ud800-\udfff]/.test(text) ? text.replace(/\p{Cs}/gu, "\ufffd") : text;
}

/** Follows a byte order mark. Without one the text is UTF-8, or else Latin-1. */
export function decodeText(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString("utf16le", 2);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    return Buffer.from(bytes.subarray(2, bytes.length - (bytes.length % 2)))
      .swap16()
      .toString("utf16le");
  }
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.toString("utf8", 3);
  const text = bytes.toString("utf8");
  return isUtf8(bytes) || isMostlyUtf8(text) ? text : bytes.toString("latin1");
}

/** Latin-1 hardly ever forms a UTF-8 sequence by chance, and one stray byte must not garble every other name. */
function isMostlyUtf8(decoded: string): boolean {
  const beyondAscii = decoded.replace(/\p{ASCII}+/gu, "");
  return beyondAscii.replaceAll("\ufffd", "").length * 2 >= beyondAscii.length;
}
