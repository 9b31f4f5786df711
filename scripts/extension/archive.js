import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import yauzl from "yauzl";
import { targetOfExecutable } from "./executable.js";
import { noticedPackages } from "./notices.js";

const everyoneMayRun = 0o111;

/** The files of a `.vsix` by their paths, each with its bytes and its Unix mode. */
export async function readArchive(path) {
  const zip = await promisify(yauzl.open)(path, { lazyEntries: true });
  const open = promisify(zip.openReadStream.bind(zip));
  const files = new Map();
  const read = async (entry) => {
    files.set(entry.fileName, { bytes: await buffer(await open(entry)), mode: entry.externalFileAttributes >>> 16 });
    zip.readEntry();
  };
  return new Promise((resolve, reject) => {
    zip.on("entry", (entry) => read(entry).catch(reject));
    zip.on("error", reject).on("close", () => resolve(files));
    zip.readEntry();
  });
}

/** What keeps an archive from being shipped for a target, in sentences. No machine can run all six to find out. */
export function archiveFaults(files, target) {
  const isWindows = target.startsWith("win32");
  const binaries = ["compiler/tsc", "esbuild/esbuild"].map((name) => `extension/${name}${isWindows ? ".exe" : ""}`);
  const others = [
    "extension.cjs",
    "server.mjs",
    "parsers/vue.cjs",
    "parsers/web-tree-sitter.cjs",
    "parsers/web-tree-sitter.wasm",
    "parsers/tree-sitter-rust.wasm",
    "astro.wasm",
    "compiler/lib.es5.d.ts",
    "LICENSE.txt",
    "ThirdPartyNotices.txt",
  ];
  const required = ["extension.vsixmanifest", ...binaries, ...others.map((name) => `extension/${name}`)];
  const missing = required.filter((path) => !files.has(path));
  if (missing.length > 0) return missing.map((path) => `${path} is missing.`);

  const faults = [];
  for (const path of binaries) {
    const { bytes, mode } = files.get(path);
    const found = targetOfExecutable(bytes);
    if (found !== target) faults.push(found ? `${path} is for ${found}.` : `${path} is not an executable.`);
    if (!isWindows && (mode & everyoneMayRun) !== everyoneMayRun) {
      faults.push(`${path} lacks its run bits. Build on Linux or macOS, on a disk that keeps them.`);
    }
  }

  const text = (path) => files.get(path).bytes.toString("utf8");
  const declared = /<Identity\b[^>]*\bTargetPlatform="([^"]*)"/.exec(text("extension.vsixmanifest"))?.[1];
  if (declared !== target) faults.push(`The manifest's target is ${declared ?? "missing"}.`);

  const noticed = noticedPackages(text("extension/ThirdPartyNotices.txt"));
  for (const name of [`@typescript/typescript-${target}`, "typescript", "esbuild"]) {
    if (!noticed.includes(name)) faults.push(`The notices leave out ${name}.`);
  }
  return faults;
}
