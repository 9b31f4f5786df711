import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stageExtension } from "../../../scripts/extension/stage.js";

test("the extension carries its licence and the notices of what it bundles", async () => {
  const { folder } = await stageExtension("linux-x64");
  expect(readFileSync(join(folder, "LICENSE"), "utf8")).toContain("MIT License");

  const notices = readFileSync(join(folder, "ThirdPartyNotices.txt"), "utf8");
  const named = [...notices.matchAll(/^={80}\n(\S+) \S+ \(.+\)$/gm)].map(([, name]) => name);
  expect(named).toEqual(
    expect.arrayContaining([
      "@typescript/typescript-linux-x64",
      "esbuild",
      "typescript",
      "vscode-jsonrpc",
      "vscode-languageclient",
      "vscode-languageserver",
    ]),
  );
  expect(notices).toContain("Apache License");
});

test("every file that the manifest or the page names is staged", async () => {
  const { folder } = await stageExtension("linux-x64");
  const { icon, contributes } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const page = readFileSync(join(folder, "README.md"), "utf8");
  const pictures = [...page.matchAll(/\]\((images\/.+)\)/g)].map(([, path]) => path);
  expect(pictures).not.toEqual([]);
  const named = [icon, contributes.grammars[0].path, contributes.jsonValidation[0].url, ...pictures];
  expect(named.filter((path) => !existsSync(join(folder, path)))).toEqual([]);
  expect(Object.keys(contributes.configuration.properties).filter((name) => !page.includes(name))).toEqual([]);
});

test("another platform's extension gets that platform's binaries", async () => {
  const { folder } = await stageExtension("win32-arm64");
  for (const binary of ["compiler/tsc.exe", "esbuild/esbuild.exe"]) {
    expect(readFileSync(join(folder, binary)).toString("latin1", 0, 2)).toBe("MZ");
  }
  expect(existsSync(join(folder, "compiler", "lib.es5.d.ts"))).toBe(true);
});

test("an unknown target is refused, with the known ones", async () => {
  await expect(stageExtension("linux-mips")).rejects.toThrow(/linux-mips.*darwin-arm64/);
});
