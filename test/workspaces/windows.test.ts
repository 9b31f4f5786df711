import { win32 } from "node:path";
import { expect, test } from "vitest";
import { Uris } from "../../server/lsp/uris.js";
import { foldersAbove, normalizePathOn } from "../../server/workspace/paths.js";

/** Windows answers with an upper-case drive and the case that the disk has. */
const onDisk = ["D:\\", "D:\\My App", "D:\\My App\\Main.ts"];
function realPath(path: string) {
  const found = onDisk.find((each) => each.toLowerCase() === path.toLowerCase());
  if (!found) throw new Error("ENOENT");
  return found;
}
const onWindows = (path: string) => normalizePathOn({ path: win32, realPath }, path);
const drives = ["D:", "d:", "d%3A", "D%3A", "d%3a"];

test.each(drives)("a client that writes %s is understood, and answered alike", (drive) => {
  const uris = new Uris(onWindows);
  uris.changeFolders([`file:///${drive}/My%20App/`]);
  expect(uris.roots).toEqual(["d:/My App"]);
  for (const other of drives) expect(uris.pathOf(`file:///${other}/my%20app/main.ts`)).toBe("d:/My App/Main.ts");
  expect(uris.uriOf("d:/My App/new/100%.ts")).toBe(`file:///${drive}/My%20App/new/100%25.ts`);
  expect(uris.uriOf("d:/outside.ts")).toBe(`file:///${drive}/outside.ts`);
});

test("an open file is answered in its own spelling, whatever its folder's", () => {
  const uris = new Uris(onWindows);
  uris.changeFolders(["file:///d%3A/My%20App"]);
  expect(uris.uriOf(uris.adopt("file:///D:/my%20app/main.ts") ?? "")).toBe("file:///D:/my%20app/main.ts");
  uris.changeFolders([], ["file:///D:/My%20App"]);
  expect(uris.roots).toEqual([]);
});

test("a network share keeps its host", () => {
  const uris = new Uris(onWindows);
  expect(uris.pathOf("file://host/share/a.ts")).toBe("//host/share/a.ts");
  expect(uris.uriOf("//host/share/a.ts")).toBe("file://host/share/a.ts");
});

test("the folders above a path end at its drive", () => {
  expect([...foldersAbove(onWindows("D:\\My App\\Main.ts"))]).toEqual(["d:/My App", "d:"]);
});
