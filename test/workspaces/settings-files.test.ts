import { describe, expect, test } from "vitest";
import { parseManifest } from "../../server/workspace/packages.js";
import { callsight } from "../cli/command-line.js";
import { calling, registry, using } from "./layouts.js";
import { expectInEditor, foundByCheck, layOut, startEditor } from "./support.js";

const app = { "app/registry.ts": registry, "app/main.ts": calling("./registry.js") };
const nope = 'main.ts:2 unknown-name "nope"';
const crate = {
  "src-tauri/src/main.rs": "#[tauri::command]\nfn save(count: u8) {}\nfn main() { tauri::generate_handler![save]; }",
  "main.ts": 'import { invoke } from "@tauri-apps/api/core";\ninvoke("save", { count: 1 }); invoke("nope");',
};

describe.skipIf(process.platform === "win32")("a link", () => {
  const paths = '{ "compilerOptions": { "paths": { "@registry": ["./registry.ts"] } } }';
  const cases = [
    ["callsight.json", '{ "externalNames": ["nope"] }', "./registry.js", []],
    ["tsconfig.json", paths, "@registry", [nope]],
    ["jsconfig.json", paths, "@registry", [nope]],
    ["package.json", '{ "name": "shop", "main": "registry.ts" }', "shop", [nope]],
    [".gitignore", "main.ts", "./registry.js", []],
  ] as const;

  describe.each(["app/settings/shared.txt", "outside/shared.json"])("to %s", (target) => {
    test.each(cases)("governs its own folder as %s", async (name, text, from, found) => {
      const files = { ...app, "app/main.ts": calling(from), [target]: text };
      const root = layOut({ files, links: { [`app/${name}`]: target } }).path("app");
      expect(foundByCheck(root)).toEqual(found);
      await expectInEditor(await startEditor(root), root, found);
    });
  });

  test("makes a crate of its folder as Cargo.toml", () => {
    const { workspace, path } = layOut({
      files: { ...crate, "crate.txt": "" },
      links: { "src-tauri/Cargo.toml": "crate.txt" },
    });
    expect(workspace.rustFiles()).toContain(path("src-tauri/Cargo.toml"));
  });

  test.each([
    ["callsight.json", 2, "error"],
    ["tsconfig.json", 1, "warning"],
    ["package.json", 1, "warning"],
  ])("that leads nowhere is reported as %s", (name, status, severity) => {
    const { root } = layOut({ files: app, links: { [name]: "gone.json" } });
    const run = callsight(root, "check");
    expect(run).toMatchObject({ status, stderr: "" });
    expect(run.stdout).toMatch(
      new RegExp(`${name}:1:1 ${severity} invalid-config: this file is a link to ".*gone.json"`),
    );
  });
});

test.each(['{ "name": "app", }', '// The app.\n{ "name": "app" }', "{", ""])(
  "Rust is parsed where the current folder's package.json is %j",
  (text) => {
    const { root } = layOut({ files: { ...crate, "src-tauri/Cargo.toml": "", "package.json": text } });
    expect(foundByCheck(root)).toEqual([nope]);
  },
);

describe.each([
  ["lists", (levels: number) => `${"[".repeat(levels)}${"]".repeat(levels)}`],
  ["objects", (levels: number) => `${'{"a":'.repeat(levels)}1${"}".repeat(levels)}`],
  ["lists that are never closed", (levels: number) => "[}".repeat(levels)],
])("JSON with deeply nested %s", (_, nested) => {
  const check = (files: Record<string, string>) => {
    const { stdout, stderr } = callsight(layOut({ files: { ...app, ...files } }).root, "check", "--format", "json");
    expect(stderr).toBe("");
    return JSON.parse(stdout).diagnostics.map((it: Record<string, string>) => `${it.file} ${it.severity}`);
  };
  const deep = (levels = 20_000) => `{ "name": "deep", "exports": ${nested(levels)} }`;

  test.each([
    ["package.json", 3000, "warning"],
    ["package.json", 20_000, "warning"],
    ["tsconfig.json", 20_000, "error"],
    ["callsight.json", 20_000, "error"],
  ])("is named in a %s of %i levels, and the check goes on", (name, levels, severity) => {
    expect([...new Set(check({ [name]: deep(levels) }))]).toEqual(["app/main.ts error", `${name} ${severity}`]);
  });

  test("is named in a file that a tsconfig extends", () => {
    const base = `{ "compilerOptions": { "paths": ${nested(20_000)} } }`;
    const found = check({ "tsconfig.json": '{ "extends": "./base.json" }', "base.json": base });
    expect(found).toEqual(["app/main.ts error", "base.json error"]);
  });

  test("is passed over under exclude, and as imported data", () => {
    const files = {
      "callsight.json": '{ "exclude": ["old"] }',
      "old/package.json": deep(),
      "old/tsconfig.json": deep(),
      "old/data.json": deep(),
      "old/main.ts": using("../app/registry.js", 'import data from "./data.json"; registry.call("add", 1, 2);'),
    };
    expect(check(files)).toEqual(["app/main.ts error"]);
  });
});

test("what stands beside a value that is too deep is read", () => {
  const deep = `${"[".repeat(500)}"]"${"]".repeat(500)}`;
  const { json } = parseManifest("/package.json", `{ "a": ${deep}, "name": "app", "b": ${deep}, "main": "a.js" }`);
  expect(json).toMatchObject({ name: "app", main: "a.js" });
});
