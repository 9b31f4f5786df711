import { win32 } from "node:path";
import { describe, expect, test } from "vitest";
import { Uris } from "../../server/lsp/uris.js";
import { bundlerAliases, mappedPaths } from "../../server/workspace/aliases.js";
import { analysisOptions } from "../../server/workspace/compiler-options.js";
import { outlineOf } from "../../server/workspace/config-outline.js";
import { packagePaths, parseManifest } from "../../server/workspace/packages.js";
import {
  folderOf,
  foldersAbove,
  isInside,
  joinPath,
  normalizePathOn,
  relativePath,
  resolvePath,
  scriptsNamedBy,
} from "../../server/workspace/paths.js";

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

test("the top of a share has one spelling", () => {
  expect(onWindows("\\\\host\\share\\")).toBe("//host/share");
  expect(folderOf(onWindows("\\\\host\\share\\a.ts"))).toBe("//host/share");
});

test("the folder of a file at the top of a drive is that top", () => {
  const folder = folderOf(onWindows("D:\\a.ts"));
  expect(onWindows(folder)).toBe(onWindows("D:\\"));
  expect(isInside(folder, onWindows("D:\\"))).toBe(true);
});

test("a path on another drive or share stays absolute", () => {
  expect(relativePath("c:/app", "d:/app/a.ts")).toBe("d:/app/a.ts");
  expect(relativePath("//host/one/app", "//host/two/a.ts")).toBe("//host/two/a.ts");
  expect(resolvePath("c:/app", "D:\\lib\\..\\src")).toBe("d:/src");
  expect(resolvePath("c:/app", "\\\\host\\share\\src")).toBe("//host/share/src");
});

describe.each(["d:", "//host/share", "//wsl.localhost/Ubuntu", ""])("on the volume %j", (volume) => {
  const app = `${volume}/app`;

  test("paths are joined and taken apart without leaving it", () => {
    expect(joinPath(app, "./src", "../a.ts")).toBe(`${app}/a.ts`);
    expect(joinPath(app, "../../../a.ts")).toBe(`${volume}/a.ts`);
    expect(resolvePath(app, "\\lib")).toBe(`${volume}/lib`);
    expect([...foldersAbove(`${app}/src/a.ts`)]).toEqual([`${app}/src`, app, volume || "/"]);
    expect(relativePath(`${app}/src`, `${app}/lib/a.ts`)).toBe("../lib/a.ts");
    expect(relativePath(folderOf(app), `${app}/a.ts`)).toBe("app/a.ts");
    expect(scriptsNamedBy(`${app}/lib`)).toContain(`${app}/lib/index.ts`);
  });

  test("a tsconfig's paths and folders stay on it", () => {
    expect(analysisOptions({ paths: { "@/*": ["./src/*"] } }, app, {}).paths).toEqual({ "@/*": [`${app}/src/*`] });
    const texts = {
      [`${app}/tsconfig.json`]: '{ "extends": "../base" }',
      [`${volume}/base.json`]: JSON.stringify({ compilerOptions: { outDir: "app\\out\\" } }),
    };
    expect(outlineOf(`${app}/tsconfig.json`, (path) => texts[path])).toEqual({ folder: app, outDir: `${app}/out` });
  });

  test("a package's entry and a bundler's alias stay on it", () => {
    const manifest = parseManifest(`${app}/package.json`, '{ "name": "app", "main": "./main.js" }');
    expect(packagePaths(manifest, [], (output) => [output]).app).toContain(`${app}/main.js`);
    const aliases = bundlerAliases(`${app}/vite.config.ts`, 'alias: { "@": "./src" }');
    expect(mappedPaths(aliases, "@/a")).toEqual([`${app}/src/a`]);
  });
});
