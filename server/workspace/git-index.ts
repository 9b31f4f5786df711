import { readFileSync } from "node:fs";
import { resolvePath } from "./paths.js";
import { readText } from "./read-text.js";

/**
 * The files that git tracks in a repository, by their paths from its folder. The index is read as data, because to run
 * git would run whatever the repository's configuration names. An index that cannot be read lists nothing.
 */
export function trackedFiles(repository: string): string[] {
  try {
    // In a worktree or a submodule, `.git` is a file that says where the folder is.
    const link = /^gitdir: (.+)/.exec(readText(`${repository}/.git`) ?? "")?.[1];
    const folder = resolvePath(repository, link?.trim() ?? ".git");
    const shared = resolvePath(folder, readText(`${folder}/commondir`)?.trim() ?? ".");
    const isSha256 = /objectformat\s*=\s*sha256/i.test(readText(`${shared}/config`) ?? "");
    return pathsIn(readFileSync(`${folder}/index`), isSha256 ? 32 : 20);
  } catch {
    return [];
  }
}

/** Reads versions 2 to 4 of the format. An entry has 40 bytes of file status, a hash, flags and a path. */
function pathsIn(index: Buffer, hashLength: number): string[] {
  const version = index.readUInt32BE(4);
  if (index.toString("latin1", 0, 4) !== "DIRC" || version < 2 || version > 4) return [];
  const paths: string[] = [];
  let path: Buffer = Buffer.alloc(0);
  let entry = 12;
  for (let left = index.readUInt32BE(8); left > 0; left--) {
    const hasMoreFlags = index.readUInt16BE(entry + 40 + hashLength) & 0x4000;
    let start = entry + 40 + hashLength + (hasMoreFlags ? 4 : 2);
    let kept = 0;
    if (version === 4) {
      // A path is what is left of the one before it, less this many bytes, and then its own.
      let dropped = index.readUInt8(start) & 0x7f;
      while (index.readUInt8(start++) & 0x80) dropped = (dropped + 1) * 128 + (index.readUInt8(start) & 0x7f);
      kept = path.length - dropped;
    }
    const end = index.indexOf(0, start);
    if (end < 0) break;
    path = kept > 0 ? Buffer.concat([path.subarray(0, kept), index.subarray(start, end)]) : index.subarray(start, end);
    paths.push(path.toString());
    entry = version === 4 ? end + 1 : entry + ((end - entry + 8) & ~7);
  }
  return paths;
}
