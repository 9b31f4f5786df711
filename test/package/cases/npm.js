import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { npm, run } from "../../../scripts/toolchain/commands.js";
import { root } from "../../../scripts/toolchain/paths.js";
import { packTarball } from "../tarball.js";

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "callsight-package-")));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const program = `import { convert, createRegistry, reflect, t } from "callsight";

const registry = createRegistry();
registry.register("math.add", reflect((a, b) => a + b, [t.int, t.int]));

const byte: number = convert("0x1f", t.uint8);
// @ts-expect-error This line compiles only if the declarations are missing or say "any".
const text: string = convert("0x1f", t.uint8);
console.log(registry.call("math.add", byte, "2"));

export const mistake = () => registry.call("math.add", 1, "two");
`;

function packedTarball() {
  mkdirSync(join(root, "dist", "shared"), { recursive: true });
  writeFileSync(join(root, "dist", "shared", "stale.js"), "");
  return packTarball(scratch);
}

/** A repository of the files as they are now, so that uncommitted work is tested too. */
function gitUrl() {
  const repository = join(scratch, "repository");
  const files = run("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { stdio: "pipe" });
  for (const file of files.split("\0")) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(repository, file));
  }
  const identity = ["-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "Snapshot"]]) {
    run("git", args, { cwd: repository, stdio: "pipe" });
  }
  return `git+${pathToFileURL(repository)}`;
}

describe.each([
  ["npm pack", packedTarball],
  ["a git URL", gitUrl],
])("installed from %s", (_source, specifier) => {
  const project = mkdtempSync(join(scratch, "project-"));
  const inProject = { cwd: project, stdio: "pipe" };
  const installed = join(project, "node_modules", "callsight");
  const npx = (...args) => npm(["exec", "--no", "--", ...args], inProject);

  beforeAll(() => {
    const compilerOptions = { strict: true, module: "nodenext", target: "es2022" };
    writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
    writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    writeFileSync(join(project, "main.ts"), program);
    // A git install brings the development dependencies, of which an optional one would download a binary.
    const env = { ...process.env, npm_config_build_from_source: "true" };
    npm(["install", "--prefer-offline", "--no-audit", "--no-fund", specifier()], { ...inProject, env });
  });

  test("holds the build and the licence, and no stale file", () => {
    const present = ["dist/shared/index.js", "LICENSE", "dist/shared/stale.js", "test"].filter((path) =>
      existsSync(join(installed, path)),
    );
    expect(present).toEqual(["dist/shared/index.js", "LICENSE"]);
  });

  test("compiles with its types, and runs with none of its dependencies present", () => {
    const alone = mkdtempSync(join(scratch, "alone-"));
    npx("tsc", "--outDir", alone);
    cpSync(join(project, "package.json"), join(alone, "package.json"));
    for (const path of ["package.json", "dist"]) {
      cpSync(join(installed, path), join(alone, "node_modules", "callsight", path), { recursive: true });
    }
    expect(run(process.execPath, ["main.js"], { cwd: alone, stdio: "pipe" }).trim()).toBe("33");
  });

  test("npx callsight check finds the planted mistake", () => {
    const output = npm(["exec", "--no", "--", "callsight", "check", "--format", "json"], { ...inProject, status: 1 });
    expect(JSON.parse(output).diagnostics).toMatchObject([{ file: "main.ts", line: 11, code: "argument-type" }]);
  });
});
