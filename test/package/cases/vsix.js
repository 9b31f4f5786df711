import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { archiveFaults, readArchive } from "../../../scripts/extension/archive.js";
import { targetOfExecutable } from "../../../scripts/extension/executable.js";
import { hostTarget } from "../../../scripts/extension/native-packages.js";
import { noticedPackages } from "../../../scripts/extension/notices.js";
import { stageExtension } from "../../../scripts/extension/stage.js";
import { buildVsix } from "../../../scripts/extension/vsix.js";
import { diagnosticKinds } from "../../../server/analysis/diagnostics/list.js";

test("the extension carries its licence and the notices of what it bundles", async () => {
  const { folder } = await stageExtension("linux-x64");
  expect(readFileSync(join(folder, "LICENSE"), "utf8")).toContain("MIT License");

  const notices = readFileSync(join(folder, "ThirdPartyNotices.txt"), "utf8");
  expect(noticedPackages(notices)).toEqual(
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

test("every file that the manifest or a diagnostic names is staged", async () => {
  const { folder } = await stageExtension("linux-x64");
  const { icon, contributes } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const page = readFileSync(join(folder, "README.md"), "utf8");
  const steps = contributes.walkthroughs.flatMap(({ steps }) => steps.map(({ media }) => media.markdown));
  const explanations = diagnosticKinds.map(({ code }) => `explanations/${code}.callsight.md`);
  const named = [icon, contributes.grammars[0].path, contributes.jsonValidation[0].url, ...steps, ...explanations];
  expect(named.filter((path) => !existsSync(join(folder, path)))).toEqual([]);
  expect(Object.keys(contributes.configuration.properties).filter((name) => !page.includes(name))).toEqual([]);
});

describe("the check of an archive", () => {
  // The Windows archive is the one that every system can build.
  const target = "win32-arm64";
  const compiler = "extension/compiler/tsc.exe";
  let files;
  beforeAll(async () => {
    files = await readArchive(await buildVsix(target));
  });
  const replacing = (path, content) => new Map(files).set(path, { bytes: Buffer.from(content), mode: 0o644 });

  test("passes another platform's extension, but not as the other processor's", () => {
    expect(archiveFaults(files, target)).toEqual([]);
    expect(archiveFaults(files, "win32-x64")).toEqual([
      `${compiler} is for win32-arm64.`,
      "extension/esbuild/esbuild.exe is for win32-arm64.",
      "The manifest's target is win32-arm64.",
      "The notices leave out @typescript/typescript-win32-x64.",
    ]);
  });

  test("reads the header of this machine's Node", () => {
    expect(targetOfExecutable(readFileSync(process.execPath))).toBe(hostTarget);
  });

  test.each([
    ["an empty file", ""],
    ["a DOS header alone", "MZ".repeat(50)],
    ["a script", "#!/usr/bin/env node\n".repeat(5)],
  ])("refuses %s as a binary", (_, content) => {
    expect(archiveFaults(replacing(compiler, content), target)).toEqual([`${compiler} is not an executable.`]);
  });

  test("refuses missing binaries, and ones without run bits", () => {
    expect(archiveFaults(files, "linux-x64")).toContain("extension/compiler/tsc is missing.");
    const withoutBits = replacing("extension/compiler/tsc", "");
    withoutBits.set("extension/esbuild/esbuild", { bytes: Buffer.alloc(0), mode: 0o755 });
    const faults = archiveFaults(withoutBits, "linux-x64").filter((fault) => fault.includes("run bits"));
    expect(faults).toEqual([expect.stringContaining("extension/compiler/tsc ")]);
  });
});

test("an unknown target is refused, with the known ones", async () => {
  await expect(stageExtension("linux-mips")).rejects.toThrow(/linux-mips.*darwin-arm64/);
});
