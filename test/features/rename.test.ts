import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { definition } from "../../server/features/definition.js";
import { hover } from "../../server/features/hover.js";
import { highlights } from "../../server/features/references.js";
import { prepareRename, rename } from "../../server/features/rename/rename.js";
import { signatureHelp } from "../../server/features/signature-help.js";
import { useSample } from "./navigation-sample.js";

const open = useSample({
  "node_modules/ids/package.json": '{ "name": "ids", "main": "index.ts" }',
  "node_modules/ids/index.ts": 'export const ID = "go";',
});

/** The texts of both files after the rename, which have to check clean; or else the refusal. */
function renamed(main: string, newName: string, names?: string) {
  const { project, context, at, header } = open(main, names);
  const renaming = rename(context, at, newName);
  if (!renaming || "refusal" in renaming) return renaming?.refusal;
  const files = ["main.ts", "names.ts"].map(project.path);
  const texts = files.map((file) => {
    const document = TextDocument.create(file, "", 0, context.locator.text(file));
    const text = TextDocument.applyEdits(document, renaming.edit.changes?.[context.locator.uriOf(file)] ?? []);
    project.workspace.setBuffer(file, text);
    return text.replace(header, "");
  });
  expect(files.flatMap((file) => project.analysis.report(file).diagnostics)).toEqual([]);
  return names === undefined ? texts[0] : texts;
}

const go = 'r.register("go", () => 1);';
const each = (object: string) => `for (const [k, f] of Object.entries(${object})) r.register(k, f);`;
const tree = 'const tree = createTree().define("a/B", {}).method("a/B:m", () => 1).define("c", {});';

test.each([
  `${go} r.call("g‸o"); r.has('go'); r.unregister(\`go\`);`,
  `${go} r.call(‸"go");`,
  `${go} r.call("go"‸);`,
  `${go} r.call("g‸o"); declare const name: "go" | "stop"; r.register("stop", () => 1).call(name);`,
  'r.register("go‸", () => 1).call("go");',
  'r.provide("go", [1]).register("f", (n: number) => n, { args: ["go:..."] }).callWith("f", "g‸o:index=0");',
  'r.provide("xs", 1).option("go", (v) => v).register("f", (n: number) => n).callWith("f", "xs:g‸o;go=1");',
  'enum E { A = "go", B = "b" } r.register(E.A, () => 1).register(E.B, () => 1).call("‸go"); declare const e: E; r.call(e);',
  'const send = (name: string) => r.call(name); r.register("go", () => 1); send("g‸o");',
  'const tree = createTree().method("a:go", () => 1); tree.has("a:g‸o"); tree.call("a:go");',
  `${each("{ go() {} }")} r.call("g‸o");`,
])("renames all of %s", (code) => {
  expect(renamed(code, code.includes("a:go") ? "a:run" : "run")).toBe(code.replace("‸", "").replaceAll("go", "run"));
});

test("changes a constant where it is defined, from either end, and no other registry", () => {
  const main = 'import { GO } from "./names.js"; r.register(GO, () => 1).call("go"); createRegistry().has("go");';
  const expected = [main.replace('"go"', '"run"'), 'export const GO = "run";'];
  expect(renamed(main.replace('"go"', '"‸go"'), "run", 'export const GO = "go";')).toEqual(expected);
  expect(renamed(main, "run", 'export const GO = "g‸o";')).toEqual(expected);
});

test("escapes for each quote", () => {
  expect(renamed(`${go} r.call('g‸o'); r.call(\`go\`);`, `"'\`\\`)).toBe(
    `r.register("\\"'\`\\\\", () => 1); r.call('"\\'\`\\\\'); r.call(\`"'\\\`\\\\\`);`,
  );
});

test.each([
  ["{ go() {} }", "a.b", '{ "a.b"() {} }'],
  ["{ 'go': () => 1 }", "run", "{ 'run': () => 1 }"],
  ["{ go }", "run", "{ run: go }"],
  ["{ go }", "__proto__", '{ ["__proto__"]: go }'],
])("the key in %s, renamed to %s", (before, newName, after) => {
  expect(renamed(`function go() {} ${each(before)} r.call("g‸o");`, newName)).toBe(
    `function go() {} ${each(after)} r.call("${newName}");`,
  );
});

test.each([
  [`${go} r.register("run", () => 1).call("g‸o");`, "run", '"run" is already registered (main.ts:3)'],
  [`${go} r.call("g‸o");`, "", "cannot be empty"],
  [`${go} r.call("g‸o");`, " \t", "blank"],
  [`${go} r.call("g‸o"); r.call("g" + "o");`, "run", "pieced together"],
  [`${go} const send = (name: string) => r.call("g" + name); send("‸o");`, "run", "pieced together"],
  ['function go() {} r.register(go).call("g‸o");', "run", "the function's own name"],
  ['const N = "g‸o"; r.register(N, () => 1); createRegistry().register(N, () => 1);', "run", "another registry"],
  ['const N = "go"; r.register(N, () => 1).provide(N, 1).call("g‸o");', "run", "another registry or table"],
  ['import { ID } from "./node_modules/ids/index.js"; r.register(ID, () => 1).call("g‸o");', "run", "installed"],
  [`const all = { go() {} }; ${each("all")} all.go(); r.call("g‸o");`, "run", "also used as a property"],
  ['const N = "g‸o"; r.register(N, () => 1).register(N + ".on", () => 1);', "run", 'a piece of "go.on"'],
  ['const N = "g‸o"; const M = N; r.register(N, () => 1).register(M + ".on", () => 1);', "run", 'a piece of "go.on"'],
  ['const N = "g‸o"; const all = { go() {} }; r.register(N, all[N]);', "run", "also the name of a property"],
  ['const all = { go() {} }; for (const n of ["g‸o"] as const) r.register(n, all[n]);', "run", "name of a property"],
  ['const N = "g‸o"; r.register(N, () => 1); const all = { [N]: 1 }; all.go;', "run", "also the name of a property"],
  ['const N = "g‸o"; r.register(N, () => 1); if (N === "go") r.call(N);', "run", "compared with another string"],
  [
    'const N = "g‸o"; r.register(N, () => 1); const all = { go: 1 }; const pick = (n: "go") => all[n]; pick(N);',
    "run",
    "also the name of a property",
  ],
  ['r.provide("x‸s", 1);', "a:b", 'without ":"'],
  ['r.option("o‸n", (v) => v);', "index", "built-in"],
  ['r.call("no‸ne");', "run", "nothing in the workspace registers it"],
  [`${tree} tree.call("a/B:‸m");`, "m", "a path such as"],
  [`${tree} tree.object("a/‸B");`, "a/C", 'the longer path "a/B:m" starts with "a/B"'],
  [`${tree} tree.object("‸c");`, "a", 'starts with "a"'],
])("refuses %s to %s", (code, newName, reason) => {
  const answer = renamed(code, newName);
  expect(answer).toMatch(/^Cannot rename /);
  expect(answer).toContain(reason);
});

test.each([
  'const N = "go"; r.register(‸N, () => 1);',
  'enum E { A = "go" } r.register(E.‸A, () => 1);',
  "function go() {} r.register(g‸o);",
  'r.register("go", (val‸ue) => value);',
  `const all = { g‸o() {} }; ${each("all")}`,
])("leaves %s to TypeScript", (code) => {
  const { context, at } = open(code);
  expect([prepareRename(context, at), rename(context, at, "run")]).toEqual([undefined, undefined]);
});

test("no offset of half-typed code makes a request throw", () => {
  const code =
    'r.register("a", (n) => n).provide("x", [1]).callWith(`a`, "x:..."); r.call("a" + "", { k: [1] }, ...[2]);';
  for (let length = 0; length <= code.length; length += 5) {
    const { context, at, header } = open(code.slice(0, length));
    for (const offset of [0, ...Array.from({ length: length + 1 }, (_, index) => header.length + index)]) {
      const here = { ...at, offset };
      expect(() => {
        for (const feature of [hover, definition, highlights, prepareRename]) feature(context, here);
        signatureHelp(context, here, { labelOffsets: false, activeParameterPerSignature: false });
      }).not.toThrow();
    }
  }
});

test("a rename names the places that hold the name and are not followed", () => {
  const main =
    'r.register("disk.free", () => 1);\nr.call("disk.f‸ree");\nschedule("disk.free", 5);\nconsole.log("disk.free");';
  const { context, at, header } = open(main);
  const line = header.split("\n").length + 2;
  expect(rename(context, at, "disk.space")).toMatchObject({
    warning: `Callsight left "disk.free" unchanged where it cannot tell whether the same name is meant. Check main.ts:${line}, main.ts:${line + 1}.`,
  });
});

test.each([
  ["Run `disk.free` first.", true],
  ["[Free](command:disk.free)", true],
  ["Run `disk.free.all` or `my-disk.free` first.", false],
])("a rename looks for the old name in a document: %s", (text, isNamed) => {
  const { project, context, at } = open('r.register("disk.free", () => 1).call("disk.f‸ree");');
  const renaming = rename(context, at, "disk.space", [{ file: project.path("README.md"), text }]);
  expect(renaming).toMatchObject({ warning: isNamed ? expect.stringContaining("Check README.md:1.") : undefined });
});

test.each([
  ["interface Api { go(): number }", true],
  ["type Api = { go: () => number };", true],
  ["interface Light { go: boolean }", false],
])("a rename names a method of a type that has the old name: %s", (type, isNamed) => {
  const { context, at } = open(`${type}\n${go} r.call("g‸o");`);
  expect(rename(context, at, "run")).toMatchObject({ warning: isNamed ? expect.any(String) : undefined });
});
