import { posix, win32 } from "node:path";
import { expect, test } from "vitest";
import { spelledLike } from "../../server/build/node-sources.js";

test.each([
  ["C:\\App\\src\\main.ts", "c:/App/lib/a.ts", "C:\\App\\lib\\a.ts"],
  ["c:\\app\\main.ts", "c:/App/a.ts", "c:\\app\\a.ts"],
  ["C:\\App\\main.ts", "d:/lib/a.ts", "D:\\lib\\a.ts"],
  ["\\\\host\\share\\src\\main.ts", "//host/share/a.ts", "\\\\host\\share\\a.ts"],
])("on Windows, an import in %s of %s is spelled as Node would", (importer, found, expected) => {
  expect(spelledLike(importer, found, win32)).toBe(expected);
});

test("a POSIX path stays as it is", () => {
  expect(spelledLike("/app/src/main.ts", "/App/a.ts", posix)).toBe("/App/a.ts");
});
