import { closeSync, openSync, readSync, statSync } from "node:fs";
import { looksBuilt, sourceMapComment } from "./build-output.js";
import type { TextProblem } from "./json-document.js";
import { maximumFileBytes } from "./read-text.js";

/**
 * What is known of a script whose text was not read. It is `locked` where it cannot be opened, and otherwise too large.
 * Data calls nothing, so it registers nothing.
 */
export type UnreadKind = "output" | "data" | "code" | "locked";

const pieceBytes = 1024 * 1024;
const overlapBytes = 32;

/** For a path that gave no text. A large file is looked through in pieces. It is `undefined` where there is no file. */
export function kindOfUnreadFile(path: string): UnreadKind | undefined {
  let descriptor: number | undefined;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return undefined;
    const { size } = stats;
    if (size <= maximumFileBytes) return "locked";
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
  } catch (error) {
    return (error as NodeJS.ErrnoException).syscall === "open" ? "locked" : undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** For a settings file that is listed in its folder, and gave no text. */
export function unreadSettingsProblem(link: string | undefined): TextProblem {
  const cause =
    link === undefined
      ? `cannot be opened, or is over the limit of ${maximumFileBytes / 2 ** 20} MB`
      : `is a link to ${JSON.stringify(link)}, which is missing or cannot be read`;
  return { start: 0, end: 0, message: `this file ${cause}, so its settings do not apply` };
}

export function unreadProblem(kind: UnreadKind | undefined): TextProblem {
  const [cause, remedy] =
    kind === "locked"
      ? ["cannot be opened", "Make it readable"]
      : [`is over the limit of ${maximumFileBytes / 2 ** 20} MB and is not read`, "Split it"];
  const message = `this file ${cause}; it may register any name, so no name is reported as unknown. ${remedy}, or list it under "exclude" in callsight.json if it registers none`;
  return { start: 0, end: 0, message, harmless: true };
}
