import { closeSync, openSync, readSync, statSync } from "node:fs";
import { looksBuilt, sourceMapComment } from "./build-output.js";
import type { TextProblem } from "./json-document.js";
import { maximumFileBytes } from "./read-text.js";

/** What a script is that is too large to read. Data calls nothing, so it registers nothing. */
export type LargeKind = "output" | "data" | "code";

const pieceBytes = 1024 * 1024;
const overlapBytes = 32;

/** Looks through a file in pieces. `undefined` where it is within the limit or cannot be opened. */
export function kindOfLargeFile(path: string): LargeKind | undefined {
  let descriptor: number | undefined;
  try {
    const { size } = statSync(path);
    if (size <= maximumFileBytes) return undefined;
    descriptor = openSync(path, "r");
    const bytes = Buffer.allocUnsafe(pieceBytes + overlapBytes);
    let calls = false;
    for (let at = 0; at < size; at += pieceBytes) {
      // Without its zeros, the ASCII part of UTF-16 reads like any other.
      const piece = bytes.toString("latin1", 0, readSync(descriptor, bytes, 0, bytes.length, at)).replaceAll("\0", "");
      if ((at === 0 && looksBuilt(piece)) || sourceMapComment.test(piece)) return "output";
      calls ||= /[\w$>]\(/.test(piece);
    }
    return calls ? "code" : "data";
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function unreadProblem(): TextProblem {
  const message = `this file is over the limit of ${maximumFileBytes / 2 ** 20} MB and is not read; it may register any name, so no name is reported as unknown. Split it, or list it under "exclude" in callsight.json if it registers none`;
  return { start: 0, end: 0, message, harmless: true };
}
