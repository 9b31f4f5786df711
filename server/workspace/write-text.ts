/** Writes a file whole or not at all. After a failure, such as a full disk, the folder is as it was before. */
import { chmodSync, closeSync, openSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { normalizePath } from "./paths.js";

/** Fails where anything is at the path already. */
export function createFile(path: string, text: string): void {
  namingTheFile(path, () => writeNew(path, text));
}

/** A reader sees either the old text or the new one. The file keeps its mode, and a link to it stays a link. */
export function replaceFile(path: string, text: string): void {
  namingTheFile(path, () => {
    const target = normalizePath(path);
    const draft = `${target}.${process.pid}.tmp`;
    const mode = statSync(target, { throwIfNoEntry: false })?.mode;
    // A process that had the same id may have been killed with its draft still there.
    rmSync(draft, { force: true });
    writeNew(draft, text);
    try {
      if (mode !== undefined && mode !== statSync(draft).mode) chmodSync(draft, mode);
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

function writeNew(path: string, text: string): void {
  const descriptor = openSync(path, "wx");
  try {
    try {
      writeFileSync(descriptor, text);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    rmSync(path, { force: true });
    throw error;
  }
}

function namingTheFile(path: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new Error(`Cannot write ${path}: ${(error as Error).message}`, { cause: error });
  }
}
