import { statSync } from "node:fs";
import { isScript } from "./paths.js";
import { readText } from "./read-text.js";
import { kindOfUnreadFile, type UnreadKind } from "./unread-files.js";

/** A file as it was on disk at one moment. */
export interface DiskFile {
  readonly text: string | undefined;
  readonly stamp: string;
  readonly unreadKind: UnreadKind | undefined;
}

export function readDiskFile(path: string): DiskFile {
  const stamp = stampOf(path);
  const text = readText(path);
  return { stamp, text, unreadKind: text === undefined && isScript(path) ? kindOfUnreadFile(path) : undefined };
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
