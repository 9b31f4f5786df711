import { lstatSync, readlinkSync, statSync } from "node:fs";
import { holdsCode } from "./discover.js";
import { isScript } from "./paths.js";
import { readText } from "./read-text.js";
import { kindOfUnreadFile, type UnreadKind } from "./unread-files.js";

/** A file as it was on disk at one moment. */
export interface DiskFile {
  readonly text: string | undefined;
  readonly stamp: string;
  readonly unreadKind: UnreadKind | undefined;
  /** What the file leads to, if it is a link. Code is known by its real path, so it is never one. */
  readonly link: string | undefined;
}

export function readDiskFile(path: string): DiskFile {
  const stamp = stampOf(path);
  const text = readText(path);
  const unreadKind = text === undefined && isScript(path) ? kindOfUnreadFile(path) : undefined;
  return { stamp, text, unreadKind, link: holdsCode(path) ? undefined : linkAt(path) };
}

function linkAt(path: string): string | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ? readlinkSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/** A text that changes whenever the file may have changed. It is empty for a missing file. */
export function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.mtimeMs}:${stats.ctimeMs}:${stats.size}` : "";
  } catch {
    return "";
  }
}
